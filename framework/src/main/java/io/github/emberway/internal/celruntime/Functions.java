package io.github.emberway.internal.celruntime;

import static java.util.stream.Collectors.joining;

import dev.cel.bundle.CelBuilder;
import dev.cel.common.CelFunctionDecl;
import dev.cel.common.CelOverloadDecl;
import dev.cel.common.types.CelType;
import dev.cel.common.types.SimpleType;
import dev.cel.runtime.CelFunctionBinding;
import dev.cel.runtime.CelFunctionOverload;
import io.github.emberway.internal.pattern.Times;
import io.github.emberway.internal.value.InvalidDataException;
import io.github.emberway.internal.value.Limits;
import io.github.emberway.internal.value.Names;
import io.github.emberway.internal.value.Values;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.DoubleBinaryOperator;
import java.util.function.Function;
import java.util.stream.Stream;

/** The functions that Emberway adds to CEL, and its rules for mixing integers and doubles. */
public final class Functions {
  private static final CelType REFERENCE = Conversions.typeOf(CelValues.Reference.class);
  private static final CelType GEOPOINT = Conversions.typeOf(CelValues.Point.class);
  private static final List<Class<? extends Number>> NUMBERS = List.of(Long.class, Double.class);

  /** Below this, a double counts as the decimal that people typed. Above, digits would be lost. */
  private static final double EXACT_INTEGERS = 0x1p53;

  private static final int MOST_CHOICES = 5;

  private final CelBuilder builder;
  private final Map<String, List<CelOverloadDecl>> declared = new LinkedHashMap<>();

  public Functions(CelBuilder builder) {
    this.builder = builder;
  }

  public void addAll() {
    addArithmetic();
    addCleaning();
    addTimes();
    member("lower", SimpleType.STRING, String.class, text -> text.toLowerCase(Locale.ROOT));
    member("upper", SimpleType.STRING, String.class, text -> text.toUpperCase(Locale.ROOT));
    member("latitude", SimpleType.DOUBLE, CelValues.Point.class, point -> point.at().getLatitude());
    member(
        "longitude", SimpleType.DOUBLE, CelValues.Point.class, point -> point.at().getLongitude());
    unary("ref", REFERENCE, String.class, path -> new CelValues.Reference("", documentPath(path)));
    unary("ref", REFERENCE, CelValues.Reference.class, reference -> reference);
    unary("string", SimpleType.STRING, CelValues.Reference.class, CelValues.Reference::path);

    for (Class<? extends Number> a : NUMBERS) {
      unary("round", SimpleType.INT, a, x -> toLong(exact(x).setScale(0, RoundingMode.HALF_UP)));
      unary("timestampFromMillis", SimpleType.TIMESTAMP, a, Functions::fromMillis);
      for (Class<? extends Number> b : NUMBERS) {
        binary(
            "div",
            SimpleType.INT,
            a,
            b,
            (x, y) -> toLong(exact(x).divide(divisor(y), 0, RoundingMode.DOWN)));
        binary(
            "geopoint",
            GEOPOINT,
            a,
            b,
            (x, y) ->
                new CelValues.Point(
                    Values.geoPoint(x.doubleValue(), y.doubleValue()).getGeoPointValue()));
      }
    }
    // A field can hold any type, so the two branches of a choice may differ: `test ? 'a' : null`.
    declare(
        "_?_:_",
        CelOverloadDecl.newGlobalOverload(
            "conditional", SimpleType.DYN, SimpleType.BOOL, SimpleType.DYN, SimpleType.DYN));
    declared.forEach(
        (name, overloads) ->
            builder.addFunctionDeclarations(
                CelFunctionDecl.newFunctionDeclaration(name, overloads)));
  }

  /** A computed path, which may start with a slash as the Firebase console shows it. */
  public static String documentPath(String path) {
    try {
      return Limits.checkPath(Names.document(path.startsWith("/") ? path.substring(1) : path));
    } catch (InvalidDataException e) {
      throw new InvalidDataException("the path is not that of a document: " + e.getMessage());
    }
  }

  @SuppressWarnings("Immutable") // The operators keep no state.
  private void addArithmetic() {
    Map<String, DoubleBinaryOperator> operators =
        Map.of(
            "_+_",
            (x, y) -> x + y,
            "_-_",
            (x, y) -> x - y,
            "_*_",
            (x, y) -> x * y,
            "_/_",
            (x, y) -> x / y,
            "_%_",
            (x, y) -> x % y);
    operators.forEach(
        (name, operator) -> {
          binary(
              name,
              SimpleType.DOUBLE,
              Long.class,
              Double.class,
              (x, y) -> operator.applyAsDouble(x.doubleValue(), y));
          binary(
              name,
              SimpleType.DOUBLE,
              Double.class,
              Long.class,
              (x, y) -> operator.applyAsDouble(x, y.doubleValue()));
        });
    binary("_%_", SimpleType.DOUBLE, Double.class, Double.class, (x, y) -> x % y);
    builder.addFunctionBindings(
        CelFunctionBinding.from(
            "divide_int64",
            Long.class,
            Long.class,
            (x, y) -> {
              BigDecimal[] result = exact(x).divideAndRemainder(divisor(y));
              if (result[1].signum() != 0) {
                throw new InvalidDataException(
                    "dividing two integers would drop a remainder. Write `/ 2.0` to keep it, or"
                        + " `div(a, 2)` to drop it");
              }
              return toLong(result[0]);
            }));
  }

  private void addCleaning() {
    CelType map = Conversions.typeOf(Map.class);
    add(
        "_+_",
        false,
        map,
        List.of(Map.class, Map.class),
        all -> DataFunctions.merge((Map<?, ?>) all[0], (Map<?, ?>) all[1]));
    add(
        "without",
        true,
        map,
        List.of(Map.class, String.class),
        all -> DataFunctions.without((Map<?, ?>) all[0], List.of(all[1])));
    add(
        "without",
        true,
        map,
        List.of(Map.class, List.class),
        all -> DataFunctions.without((Map<?, ?>) all[0], (List<?>) all[1]));
    add(
        "sum",
        true,
        SimpleType.DYN,
        List.of(List.class),
        all -> DataFunctions.sum((List<?>) all[0]));
    for (int choices = 2; choices <= MOST_CHOICES; choices++) {
      add(
          "coalesce",
          false,
          SimpleType.DYN,
          Collections.nCopies(choices, Object.class),
          DataFunctions::coalesce);
    }
    member("unaccent", SimpleType.STRING, String.class, DataFunctions::unaccent);
    unary("newId", SimpleType.STRING, String.class, DataFunctions::newId);
  }

  private void addTimes() {
    Times times = new Times();
    for (Class<?> patterns : List.of(String.class, List.class)) {
      add(
          "parseTime",
          false,
          SimpleType.TIMESTAMP,
          List.of(String.class, patterns, String.class),
          all ->
              times.parse(
                  (String) all[0],
                  all[1] instanceof List<?> list ? list : List.of(all[1]),
                  (String) all[2]));
    }
    add(
        "format",
        true,
        SimpleType.STRING,
        List.of(Instant.class, String.class, String.class),
        all -> times.format((Instant) all[0], (String) all[1], (String) all[2]));
  }

  @SuppressWarnings("Immutable") // The bodies keep only caches.
  private void add(
      String name,
      boolean isMember,
      CelType result,
      List<Class<?>> parameters,
      Function<Object[], Object> body) {
    String id = id(name, parameters.toArray(Class<?>[]::new));
    List<CelType> types =
        parameters.stream()
            .map(type -> type == Object.class ? SimpleType.DYN : Conversions.typeOf(type))
            .toList();
    declare(
        name,
        isMember
            ? CelOverloadDecl.newMemberOverload(id, result, types)
            : CelOverloadDecl.newGlobalOverload(id, result, types));
    builder.addFunctionBindings(CelFunctionBinding.from(id, parameters, body::apply));
  }

  private static Instant fromMillis(Number millis) {
    long micros = toLong(exact(millis).movePointRight(3).setScale(0, RoundingMode.HALF_UP));
    return Values.instant(
        Values.of(Instant.EPOCH.plus(micros, ChronoUnit.MICROS)).getTimestampValue());
  }

  private static BigDecimal exact(Number number) {
    if (!Double.isFinite(number.doubleValue())) {
      throw new InvalidDataException("the number is NaN or infinite");
    }
    return number instanceof Long whole
        ? BigDecimal.valueOf(whole)
        : Math.abs(number.doubleValue()) < EXACT_INTEGERS
            ? BigDecimal.valueOf(number.doubleValue())
            : new BigDecimal(number.doubleValue());
  }

  private static BigDecimal divisor(Number number) {
    if (number.doubleValue() == 0) {
      throw new InvalidDataException("it divides by zero");
    }
    return exact(number);
  }

  private static long toLong(BigDecimal whole) {
    if (whole.toBigInteger().bitLength() >= Long.SIZE) {
      throw new InvalidDataException("the result does not fit a 64-bit integer");
    }
    return whole.longValue();
  }

  private <A> void member(
      String name, CelType result, Class<A> type, CelFunctionOverload.Unary<A> body) {
    declare(
        name, CelOverloadDecl.newMemberOverload(id(name, type), result, Conversions.typeOf(type)));
    builder.addFunctionBindings(CelFunctionBinding.from(id(name, type), type, body));
  }

  private <A> void unary(
      String name, CelType result, Class<A> type, CelFunctionOverload.Unary<A> body) {
    declare(
        name, CelOverloadDecl.newGlobalOverload(id(name, type), result, Conversions.typeOf(type)));
    builder.addFunctionBindings(CelFunctionBinding.from(id(name, type), type, body));
  }

  private <A, B> void binary(
      String name, CelType result, Class<A> a, Class<B> b, CelFunctionOverload.Binary<A, B> body) {
    declare(
        name,
        CelOverloadDecl.newGlobalOverload(
            id(name, a, b), result, Conversions.typeOf(a), Conversions.typeOf(b)));
    builder.addFunctionBindings(CelFunctionBinding.from(id(name, a, b), a, b, body));
  }

  private void declare(String name, CelOverloadDecl overload) {
    declared.computeIfAbsent(name, key -> new ArrayList<>()).add(overload);
  }

  private static String id(String name, Class<?>... types) {
    return name + Stream.of(types).map(Class::getSimpleName).collect(joining("_"));
  }
}
