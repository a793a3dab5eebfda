package io.github.emberway.endtoend;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.cloud.firestore.DocumentSnapshot;
import com.google.common.util.concurrent.Uninterruptibles;
import io.github.emberway.scripted.V1__Scripted;
import io.github.emberway.testing.Project;
import java.security.MessageDigest;
import java.text.SimpleDateFormat;
import java.time.Duration;
import java.util.Calendar;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Functions that share an object which is not thread-safe take turns, and others do not. */
class SharedObjectsTest {
  @RegisterExtension final Project project = new Project();

  static Stream<Object> helpers() throws Exception {
    return Stream.of(
        new SimpleDateFormat("dd.MM.yyyy"),
        Calendar.getInstance(),
        MessageDigest.getInstance("SHA-256"),
        new StringBuilder());
  }

  @ParameterizedTest
  @MethodSource("helpers")
  void aHelperWithStateIsUsedByOneThreadAtATime(Object helper) {
    assertThat(mostAtOnce(user -> helper.hashCode())).isEqualTo(1);
  }

  @Test
  void soIsAPlainMapThatTheFunctionFills() {
    Map<String, String> cache = new HashMap<>();

    assertThat(mostAtOnce(user -> cache.put(user.getId(), ""))).isEqualTo(1);
  }

  @Test
  void aTableThatIsOnlyReadAndAConcurrentCacheAreSharedFreely() {
    Map<String, String> table = new HashMap<>(Map.of("a", "b"));
    Map<String, String> cache = new ConcurrentHashMap<>();

    assertThat(mostAtOnce(user -> cache.put(user.getId(), table.get("a")))).isGreaterThan(1);
  }

  /** Each call lingers, so that calls which may overlap do. */
  private int mostAtOnce(Consumer<DocumentSnapshot> work) {
    project.given(
        IntStream.range(0, 60)
            .mapToObj(i -> "u/d" + i + ": {n: 1}")
            .collect(Collectors.joining(", ", "{", "}")));
    AtomicInteger inside = new AtomicInteger();
    AtomicInteger most = new AtomicInteger();
    V1__Scripted.doing(
            project,
            context ->
                context
                    .collection("u")
                    .withBatchSize(5)
                    .withConcurrency(4)
                    .updateWithDerivedData(
                        user -> {
                          most.accumulateAndGet(inside.incrementAndGet(), Math::max);
                          work.accept(user);
                          Uninterruptibles.sleepUninterruptibly(Duration.ofMillis(5));
                          inside.decrementAndGet();
                          return Map.of("done", true);
                        }))
        .load()
        .migrate();
    return most.get();
  }
}
