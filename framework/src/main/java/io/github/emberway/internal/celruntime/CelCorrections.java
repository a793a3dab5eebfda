package io.github.emberway.internal.celruntime;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Splitter;
import com.google.common.collect.Lists;
import com.google.common.primitives.Ints;
import dev.cel.common.CelAbstractSyntaxTree;
import dev.cel.common.ast.CelConstant;
import dev.cel.common.ast.CelExpr;
import dev.cel.common.ast.CelMutableExpr;
import dev.cel.common.ast.CelMutableExpr.CelMutableCall;
import dev.cel.common.ast.CelMutableExprConverter;
import dev.cel.common.ast.CelReference;
import dev.cel.common.navigation.CelNavigableMutableExpr;
import dev.cel.common.types.CelKind;
import dev.cel.common.types.CelType;
import dev.cel.common.types.OptionalType;
import dev.cel.common.types.SimpleType;
import dev.cel.common.types.TypeType;
import dev.cel.runtime.CelFunctionBinding;
import io.github.emberway.internal.pattern.Regexes;
import io.github.emberway.internal.value.InvalidDataException;
import io.github.emberway.internal.value.Values;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Our own code for the parts of CEL where its Java library departs from the specification. Calls
 * are redirected after the type check, since the interpreter has several of them built in.
 */
public final class CelCorrections {
  private static final String PREFIX = "emberway.";
  private static final String HAS = "has";
  private static final String SELECT = "_?._";

  /** One function, or one overload of it, by CEL's name for that. */
  private record Correction(String id, List<Class<?>> parameters, Function<Object[], Object> body) {
    static String id(String name, int arity) {
      return PREFIX + name + "/" + arity;
    }
  }

  private final Map<String, Correction> byId = new HashMap<>();

  public CelCorrections() {
    addOrdering();
    addRegexes();
    two(SELECT, Optionals::field);
    two(HAS, (holder, name) -> Optionals.field(holder, name).isPresent());
    two("_[?_]", Optionals::element);
    one("type", value -> TypeType.create(Conversions.typeOf(value.getClass())));
    overload("string_to_double", String.class, Conversions::toDouble);
    overload("string_to_int64", String.class, Conversions::toInt);
    overload("string_to_uint64", String.class, Conversions::toUint);
    overload("int64_to_timestamp", Long.class, seconds -> inRange(Instant.ofEpochSecond(seconds)));
    overload("duration_to_seconds", Duration.class, time -> time.dividedBy(Duration.ofSeconds(1)));
    one("math.round", number -> rounded((Double) number, RoundingMode.HALF_UP));
    one("math.trunc", number -> rounded((Double) number, RoundingMode.DOWN));
    one("join", list -> join(list, ""));
    two("join", CelCorrections::join);
    two("indexOf", (text, part) -> indexOf((String) text, (String) part));
    add("split", 3, all -> split((String) all[0], (String) all[1], (Long) all[2]));
  }

  @SuppressWarnings("Immutable") // The bodies keep no state.
  public List<CelFunctionBinding> bindings() {
    return byId.values().stream()
        .map(one -> CelFunctionBinding.from(one.id(), one.parameters(), one.body()::apply))
        .toList();
  }

  /** The same expression, with the same ids for its nodes, calling the corrected code. */
  public CelAbstractSyntaxTree applyTo(CelAbstractSyntaxTree ast) {
    Map<Long, CelReference> references = new HashMap<>(ast.getReferenceMap());
    Map<Long, CelType> types = new HashMap<>(ast.getTypeMap());
    CelMutableExpr root = CelMutableExprConverter.fromCelExpr(ast.getExpr());
    List<CelMutableExpr> nodes =
        CelNavigableMutableExpr.fromExpr(root).allNodes().map(node -> node.expr()).toList();
    Set<String> loopVariables =
        nodes.stream()
            .filter(node -> node.getKind() == CelExpr.ExprKind.Kind.COMPREHENSION)
            .flatMap(
                node ->
                    Stream.of(
                        node.comprehension().iterVar(),
                        node.comprehension().iterVar2(),
                        node.comprehension().accuVar()))
            .collect(Collectors.toSet());
    for (CelMutableExpr node : nodes) {
      continueOptionalPath(node, types);
      if (node.getKind() == CelExpr.ExprKind.Kind.CALL) {
        references.put(node.id(), redirected(node.call(), references.get(node.id())));
      } else if (node.getKind() == CelExpr.ExprKind.Kind.IDENT
          && loopVariables.contains(node.ident().name())) {
        // The interpreter takes a variable that holds a type for the name of one.
        types.computeIfPresent(
            node.id(), (id, type) -> type.kind() == CelKind.TYPE ? SimpleType.DYN : type);
      }
    }
    return CelAbstractSyntaxTree.newCheckedAst(
        CelMutableExprConverter.fromMutableExpr(root), ast.getSource(), references, types);
  }

  /** After an optional step, `.b` means `.?b`, and `[0]` means `[?0]`. */
  private static void continueOptionalPath(CelMutableExpr node, Map<Long, CelType> types) {
    if (node.getKind() == CelExpr.ExprKind.Kind.SELECT
        && types.get(node.select().operand().id()) instanceof OptionalType) {
      node.setCall(
          CelMutableCall.create(
              node.select().testOnly() ? HAS : SELECT,
              node.select().operand(),
              CelMutableExpr.ofConstant(-node.id(), CelConstant.ofValue(node.select().field()))));
    } else if (node.getKind() == CelExpr.ExprKind.Kind.CALL
        && node.call().function().equals("_[_]")
        && types.get(node.call().args().get(0).id()) instanceof OptionalType) {
      node.call().setFunction("_[?_]");
    }
  }

  private CelReference redirected(CelMutableCall call, @Nullable CelReference checked) {
    int arity = call.args().size() + (call.target().isPresent() ? 1 : 0);
    String whole = Correction.id(call.function(), arity);
    List<String> overloads =
        byId.containsKey(whole)
            ? List.of(whole)
            : Lists.transform(
                requireNonNull(checked).overloadIds(),
                id -> byId.containsKey(Correction.id(id, arity)) ? Correction.id(id, arity) : id);
    return CelReference.newBuilder().addOverloadIds(overloads).build();
  }

  private void addRegexes() {
    Regexes regexes = new Regexes(EvaluationLimits.MAX_CHARACTERS, EvaluationLimits.TOO_COSTLY);
    add(
        "regex.replace",
        3,
        all -> regexes.replace((String) all[0], (String) all[1], (String) all[2], -1));
    add(
        "regex.replace",
        4,
        all -> regexes.replace((String) all[0], (String) all[1], (String) all[2], (Long) all[3]));
    two("regex.extract", (text, regex) -> regexes.extract((String) text, (String) regex));
    two(
        "regex.extractAll",
        (text, regex) ->
            regexes.extract((String) text, (String) regex, EvaluationLimits.MAX_ELEMENTS + 1));
  }

  private static boolean containsAll(Object list, Object wanted) {
    List<?> all = (List<?>) list;
    return ((List<?>) wanted).stream().allMatch(one -> Ordering.isIn(one, all));
  }

  private void addOrdering() {
    two("sets.contains", CelCorrections::containsAll);
    two("sets.equivalent", (a, b) -> containsAll(a, b) && containsAll(b, a));
    two(
        "sets.intersects",
        (a, b) -> {
          List<?> all = (List<?>) b;
          return ((List<?>) a).stream().anyMatch(one -> Ordering.isIn(one, all));
        });
    two("_==_", Ordering::equal);
    two("_!=_", (a, b) -> !Ordering.equal(a, b));
    two("_<_", (a, b) -> Ordering.holds(a, b, order -> order < 0));
    two("_<=_", (a, b) -> Ordering.holds(a, b, order -> order <= 0));
    two("_>_", (a, b) -> Ordering.holds(a, b, order -> order > 0));
    two("_>=_", (a, b) -> Ordering.holds(a, b, order -> order >= 0));
    two("@in", Ordering::isIn);
    one("distinct", list -> Ordering.distinct((List<?>) list));
    one("sort", list -> Ordering.sorted((List<?>) list, element -> element));
    one(
        "lists.@sortByAssociatedKeys",
        pairs ->
            Ordering.sorted((List<?>) pairs, pair -> ((List<?>) pair).get(0)).stream()
                .map(pair -> ((List<?>) pair).get(1))
                .toList());
    Map.of("math.@max", 1, "math.@min", -1)
        .forEach(
            (name, sign) -> {
              one(
                  name,
                  all ->
                      Ordering.extreme(
                          all instanceof List<?> list ? list : List.of((Number) all), sign));
              two(name, (a, b) -> Ordering.extreme(List.of((Number) a, (Number) b), sign));
            });
  }

  private static Instant inRange(Instant time) {
    return Values.instant(Values.of(time).getTimestampValue());
  }

  private static double rounded(double number, RoundingMode mode) {
    return Double.isFinite(number)
        ? Math.copySign(new BigDecimal(number).setScale(0, mode).doubleValue(), number)
        : number;
  }

  private static String join(Object list, Object separator) {
    StringJoiner joined = new StringJoiner((String) separator);
    for (Object element : (List<?>) list) {
      if (!(element instanceof String text)) {
        throw new InvalidDataException(
            "join takes only strings, and its list holds "
                + CelValues.kind(element)
                + ". Use filter(x, x != null) or map(x, string(x)) first");
      }
      joined.add(text);
    }
    return joined.toString();
  }

  private static long indexOf(String text, String part) {
    int at = text.indexOf(part);
    return at < 0 ? -1 : text.codePointCount(0, at);
  }

  /** A negative limit is none. */
  private static List<String> split(String text, String separator, long limit) {
    int most = limit < 0 ? Integer.MAX_VALUE : Ints.saturatedCast(limit);
    if (most == 0 || (text.isEmpty() && separator.isEmpty())) {
      return List.of();
    }
    if (!separator.isEmpty()) {
      return Splitter.on(separator).limit(most).splitToList(text);
    }
    int rest =
        text.offsetByCodePoints(0, Math.min(most, text.codePointCount(0, text.length())) - 1);
    return Stream.concat(
            text.substring(0, rest).codePoints().mapToObj(Character::toString),
            Stream.of(text.substring(rest)))
        .toList();
  }

  private void one(String name, Function<Object, Object> body) {
    add(name, 1, arguments -> body.apply(arguments[0]));
  }

  private void two(String name, BiFunction<Object, Object, Object> body) {
    add(name, 2, arguments -> body.apply(arguments[0], arguments[1]));
  }

  private void add(String name, int arity, Function<Object[], Object> body) {
    add(name, Collections.nCopies(arity, Object.class), body);
  }

  private <A> void overload(String name, Class<A> type, Function<A, Object> body) {
    add(name, List.of(type), arguments -> body.apply(type.cast(arguments[0])));
  }

  private void add(String name, List<Class<?>> parameters, Function<Object[], Object> body) {
    String id = Correction.id(name, parameters.size());
    byId.put(id, new Correction(id, parameters, body));
  }
}
