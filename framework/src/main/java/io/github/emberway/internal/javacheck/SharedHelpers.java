package io.github.emberway.internal.javacheck;

import com.google.common.collect.ImmutableList;
import java.lang.reflect.Field;
import java.lang.reflect.MalformedParameterizedTypeException;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.security.MessageDigestSpi;
import java.security.SignatureSpi;
import java.text.Format;
import java.util.Arrays;
import java.util.Calendar;
import java.util.Collection;
import java.util.Formatter;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.StringJoiner;
import java.util.regex.Matcher;
import java.util.stream.Stream;
import java.util.zip.Checksum;
import javax.crypto.Cipher;
import javax.crypto.Mac;
import org.jspecify.annotations.Nullable;

/** Finds an object of the JDK's that keeps state, and that a step's functions may share. */
final class SharedHelpers {
  /** Costly to make, and so often kept. */
  private static final ImmutableList<Class<?>> KEPT =
      ImmutableList.of(
          Format.class,
          Calendar.class,
          MessageDigestSpi.class,
          SignatureSpi.class,
          Cipher.class,
          Mac.class,
          Checksum.class,
          Matcher.class);

  /** With those that, as a rule, lie in an object which is made for one call. */
  private static final ImmutableList<Class<?>> ALL =
      ImmutableList.<Class<?>>builder()
          .addAll(KEPT)
          .add(
              StringBuilder.class,
              StringBuffer.class,
              StringJoiner.class,
              Formatter.class,
              SplittableRandom.class,
              Iterator.class)
          .build();

  private SharedHelpers() {}

  /**
   * Names one for a message. Where no value shows it, a declared type has to do: a field may be
   * filled on first use, and what a function of the JDK's has captured cannot be read.
   *
   * @param callers the classes through which the step was asked for
   */
  static Optional<String> find(List<OuterVariable> variables, List<Class<?>> callers) {
    List<Class<?>> held = variables.stream().flatMap(OuterVariable::classes).toList();
    return variables.stream()
        .filter(one -> holdsOne(one.value()))
        .map(OuterVariable::name)
        .findFirst()
        .or(
            () ->
                UserClasses.withWhatTheyUse(callers, held).stream()
                    .flatMap(SharedHelpers::declaredIn)
                    .findFirst());
  }

  private static boolean holdsOne(@Nullable Object value) {
    return value != null
        && (isOne(value.getClass(), ALL)
            || Gauge.someElements(value).stream()
                .anyMatch(element -> isOne(element.getClass(), KEPT)));
  }

  private static Stream<String> declaredIn(Class<?> type) {
    try {
      return Stream.concat(
          UserClasses.fields(type).stream()
              .filter(SharedHelpers::mayHoldOne)
              .map(field -> "the field " + field.getName() + " of " + type.getName()),
          Arrays.stream(type.getDeclaredMethods())
              .filter(SharedHelpers::isALambdaThatTakesOne)
              .map(lambda -> "a variable that a lambda in " + type.getName() + " has captured"))
          .findFirst()
          .stream();
    } catch (LinkageError
        | TypeNotPresentException
        | MalformedParameterizedTypeException aTypeIsMissing) {
      return Stream.empty();
    }
  }

  private static boolean mayHoldOne(Field field) {
    return isOne(field.getGenericType(), Modifier.isStatic(field.getModifiers()) ? ALL : KEPT);
  }

  /**
   * The compilers of Java and Kotlin make a method of a lambda, and parameters of what it captures.
   */
  private static boolean isALambdaThatTakesOne(Method method) {
    return method.getName().contains("lambda$")
        && Arrays.stream(method.getParameterTypes()).anyMatch(one -> isOne(one, KEPT));
  }

  /** An array, a collection or a map of them counts too, and a {@code ThreadLocal} does not. */
  private static boolean isOne(Type type, List<Class<?>> kinds) {
    if (type instanceof ParameterizedType generic && generic.getRawType() instanceof Class<?> raw) {
      return isOne(raw, kinds)
          || ((Collection.class.isAssignableFrom(raw) || Map.class.isAssignableFrom(raw))
              && Arrays.stream(generic.getActualTypeArguments())
                  .anyMatch(one -> isOne(one, kinds)));
    }
    return type instanceof Class<?> plain
        && (plain.isArray()
            ? isOne(plain.getComponentType(), kinds)
            : kinds.stream().anyMatch(kind -> kind.isAssignableFrom(plain)));
  }
}
