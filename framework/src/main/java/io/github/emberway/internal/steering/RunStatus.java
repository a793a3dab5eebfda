package io.github.emberway.internal.steering;

import com.google.firestore.v1.Value;
import io.github.emberway.internal.value.StoredFields;
import io.github.emberway.internal.value.Values;
import java.util.Map;

/**
 * What a runner says of itself in its lock, for {@code pause} and {@code info}.
 *
 * @param heldFor the id of the pause for which it has stopped writing, or empty
 * @param step the label of the step under way, or empty
 * @param total the step's number of documents, or 0 if that is not known
 * @param rate the documents that it has lately been through each second
 * @param allowed the most writes a second by the cap and the ramp, or 0 for no limit
 * @param secondsLeft of the step, or -1 if that is not known
 */
public record RunStatus(
    String heldFor, String step, long read, long total, long rate, long allowed, long secondsLeft) {
  public static final RunStatus NONE = new RunStatus("", "", 0, 0, 0, 0, -1);

  /** {@link #NONE} for the lock of a runner that has yet to say anything, or never does. */
  public static RunStatus in(StoredFields lock) {
    return !lock.isSet("heldFor")
        ? NONE
        : new RunStatus(
            lock.text("heldFor"),
            lock.text("step"),
            lock.number("documentsRead"),
            lock.number("total"),
            lock.number("rate"),
            lock.number("allowed"),
            lock.number("secondsLeft"));
  }

  public Map<String, Value> fields() {
    return Map.of(
        "heldFor", Values.of(heldFor),
        "step", Values.of(step),
        "documentsRead", Values.of(read),
        "total", Values.of(total),
        "rate", Values.of(rate),
        "allowed", Values.of(allowed),
        "secondsLeft", Values.of(secondsLeft));
  }

  /** The time left stays, as that from the resume on. */
  public RunStatus held(String pause) {
    return new RunStatus(pause, step, read, total, 0, allowed, secondsLeft);
  }
}
