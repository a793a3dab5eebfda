package io.github.emberway.junit;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Inherited;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import org.junit.jupiter.api.extension.ExtendWith;

/**
 * Gives each test of a class an empty database of its own. Take a {@link MigrationTester} as a
 * parameter of the test, or of a {@code @BeforeEach} method, to get at it. Tests may run in
 * parallel.
 */
@Documented
@Inherited
@Target(ElementType.TYPE)
@Retention(RetentionPolicy.RUNTIME)
@ExtendWith(TesterExtension.class)
public @interface EmberwayTest {
  /** Returns where the migrations are. Default: {@code classpath:db/firestore}. */
  String[] locations() default {};

  /**
   * Returns true to run on Google's emulator and not on the embedded database. That is the one at
   * {@code FIRESTORE_EMULATOR_HOST}; or else the one that gcloud or the Firebase CLI has installed,
   * which is started once for all tests. If there is none, the test fails.
   */
  boolean emulator() default false;

  /**
   * Returns true to refuse every query, yours or a migration's, that none of the indexes which the
   * migrations have declared so far serves. It does not go with {@link #emulator}.
   */
  boolean checkIndexes() default false;
}
