package io.github.emberway.internal.cluster;

import com.google.common.collect.Maps;
import com.google.firestore.v1.Document;
import com.google.firestore.v1.Value;
import com.google.firestore.v1.Write;
import io.github.emberway.internal.rate.Traffic;
import io.github.emberway.internal.value.FieldName;
import io.github.emberway.internal.value.StoredFields;
import io.github.emberway.internal.value.Values;
import io.github.emberway.internal.value.Writes;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Function;

/**
 * What a job's workers have done, as running totals in the document that they share. The launcher
 * moves the ramps on by it, and knows the rate without reading every checkpoint.
 *
 * @param done the documents that their landed batches have been through
 */
record JobTraffic(long done, Traffic traffic) {
  private static final String DONE = "documentsDone";
  private static final String READ = "documentsRead";
  private static final String WRITTEN = "documentsWritten";
  private static final String BY_RAMP = "byRamp";

  static JobTraffic in(Document shared) {
    Function<String, Value> field = name -> shared.getFieldsOrDefault(name, Values.NULL);
    return new JobTraffic(
        field.apply(DONE).getIntegerValue(),
        new Traffic(
            field.apply(READ).getIntegerValue(),
            field.apply(WRITTEN).getIntegerValue(),
            Map.copyOf(
                Maps.transformValues(
                    Values.fields(field.apply(BY_RAMP)), Value::getIntegerValue))));
  }

  Traffic since(JobTraffic earlier) {
    Traffic more = traffic.plus(earlier.traffic.scaled(count -> -count));
    return new Traffic(
        more.read(),
        more.written(),
        Map.copyOf(Maps.filterValues(more.byRamp(), count -> count > 0)));
  }

  /** Adds this to the totals. */
  Write addTo(String shared) {
    Write.Builder write = Writes.patch(shared, StoredFields.newFields()).toBuilder();
    BiConsumer<FieldName, Long> add =
        (field, count) ->
            write
                .addUpdateTransformsBuilder()
                .setFieldPath(field.toString())
                .setIncrement(Values.of((long) count));
    add.accept(FieldName.of(DONE), done);
    add.accept(FieldName.of(READ), traffic.read());
    add.accept(FieldName.of(WRITTEN), traffic.written());
    traffic.byRamp().forEach((ramp, count) -> add.accept(FieldName.of(BY_RAMP, ramp), count));
    return write.build();
  }
}
