package io.github.emberway.internal.steering;

import com.google.common.primitives.Ints;
import com.google.firestore.v1.DocumentTransform.FieldTransform;
import com.google.firestore.v1.Value;
import com.google.firestore.v1.Write;
import io.github.emberway.internal.progress.ProgressStore;
import io.github.emberway.internal.rate.Ramps;
import io.github.emberway.internal.rpc.Page;
import io.github.emberway.internal.rpc.RpcClient;
import io.github.emberway.internal.value.StoredFields;
import io.github.emberway.internal.value.Values;
import io.github.emberway.internal.value.Writes;
import java.time.Duration;
import java.util.List;
import java.util.Map;

/**
 * The one document that holds a history's {@link Controls}. It lies in a subcollection, because a
 * start with nothing pending need not read it, and older releases would take it for a record.
 *
 * @param history the full name of the history collection
 */
public record ControlStore(RpcClient rpc, String history) {
  private static final String PAUSE = "pause";
  private static final String THROTTLE = "maxWritesPerSecond";
  private static final String RAMPS = "ramps";

  /** One read. */
  public Controls read() {
    Page page = rpc.get(name());
    if (!Writes.exists(page.last())) {
      return Controls.NONE;
    }
    StoredFields stored = StoredFields.open(page.last());
    boolean hasRamps = stored.isSet(RAMPS);
    return new Controls(
        stored.isSet(PAUSE)
            ? new Controls.Pause(
                stored.text(PAUSE), stored.text("pausedBy"), stored.time("pausedAt"))
            : null,
        stored.isSet(THROTTLE) ? Ints.saturatedCast(Math.max(0, stored.number(THROTTLE))) : 0,
        hasRamps ? stored.list(RAMPS) : List.of(),
        hasRamps
            ? Duration.between(stored.time("rampsAt"), Values.instant(page.readTime()))
            : Duration.ZERO);
  }

  public void pause(String by) {
    rpc.commitRepeatable(
        timed(
            patch(Map.of(PAUSE, Values.of(ProgressStore.token()), "pausedBy", Values.of(by))),
            "pausedAt"));
  }

  public void resume() {
    rpc.commitRepeatable(
        patch(Map.of(PAUSE, Values.NULL, "pausedBy", Values.NULL, "pausedAt", Values.NULL)));
  }

  /** 0 ends the throttle. */
  public void throttle(int writesPerSecond) {
    rpc.commitRepeatable(
        patch(Map.of(THROTTLE, writesPerSecond == 0 ? Values.NULL : Values.of(writesPerSecond))));
  }

  public Write save(Ramps ramps) {
    return timed(patch(Map.of(RAMPS, Values.array(ramps.saved()))), "rampsAt");
  }

  private Write patch(Map<String, Value> changed) {
    Map<String, Value> fields = StoredFields.newFields();
    fields.putAll(changed);
    return Writes.patch(name(), fields);
  }

  private static Write timed(Write write, String field) {
    return write.toBuilder()
        .addUpdateTransforms(
            FieldTransform.newBuilder()
                .setFieldPath(field)
                .setSetToServerValue(FieldTransform.ServerValue.REQUEST_TIME))
        .build();
  }

  private String name() {
    return history + "/_control/" + ProgressStore.COLLECTION + "/control";
  }
}
