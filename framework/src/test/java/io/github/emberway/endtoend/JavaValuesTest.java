package io.github.emberway.endtoend;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.cloud.firestore.DocumentReference;
import com.google.cloud.firestore.DocumentSnapshot;
import com.google.cloud.firestore.FieldValue;
import io.github.emberway.ErrorCode;
import io.github.emberway.Migration;
import io.github.emberway.scripted.V1__Scripted;
import io.github.emberway.testing.Project;
import io.github.emberway.traverse.Migrator;
import io.github.emberway.traverse.SetMode;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.Date;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Java values that the SDK stores otherwise than their author expects. */
class JavaValuesTest {
  @RegisterExtension final Project project = new Project();

  /** As an application would map its users. */
  public static class User {
    private String tier;
    private long credits;

    public String getTier() {
      return tier;
    }

    public long getCredits() {
      return credits;
    }

    User with(String newTier, long newCredits) {
      tier = newTier;
      credits = newCredits;
      return this;
    }
  }

  /** Its types are too narrow for some stored values. */
  public static class Line {
    public long qty;
    public float rate;
    public Date sent;
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          {qty: 2.5, rate: 0.5} | a value in qty with fewer digits
          {qty: 2, rate: 19.99} | a value in rate with fewer digits
          {qty: 2.0, rate: 0.5} |
          {qty: 2, rate: 0.5, sent: !timestamp '2024-01-01T00:00:00.123456Z'} | a value in sent with fewer
          {qty: 2, sent: !timestamp '2024-01-01T00:00:00.123Z'} |
          {qty: 2, Rate: 0.5} | no property for Rate
          {qty: 2, isSent: true} | no property for isSent
          """)
  void aRoundTripThatChangesAValueIsWarnedOf(String stored, String warning) {
    project.given("{u/a: " + stored + "}");

    assertWarnsOnce(
        warning, u -> u.setWithDerivedData(one -> one.toObject(Line.class), SetMode.MERGE));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          {u/a: {qty: 2}, u/b: {qty: 1, rate: 0.5}} | rate becomes 0 or false where it was missing, such as in u/a
          {u/a: {qty: 2, rate: 0.5}} |
          {u/a: {rate: 0.5}, u/b: {qty: 1, rate: 0.5}} |
          """)
  void aPropertyThatTheCodeNeverSetsIsWarnedOfWhereItIsAdded(String given, String warning) {
    project.given(given);

    assertWarnsOnce(
        warning,
        u ->
            u.setWithDerivedData(
                one -> {
                  Line line = one.toObject(Line.class);
                  line.qty *= 2;
                  return line;
                },
                SetMode.MERGE));
  }

  @ParameterizedTest
  @CsvSource({"19.99, getLong cuts off the fraction of price", "-0.5, getLong", "20.0,", "20,"})
  void getLongIsWarnedOfWhereItCuts(String price, String warning) {
    project.given("{u/a: {price: " + price + ", rate: 0.5}}");

    assertWarnsOnce(
        warning,
        u ->
            u.updateWithDerivedData(
                one -> Map.of("tax", one.getLong("price") * one.getDouble("rate"))));
  }

  @ParameterizedTest
  @CsvSource({"123456, a value in at with fewer digits", "123,"})
  void aDateIsWarnedOfWhereItCuts(String fraction, String warning) {
    project.given("{u/a: {at: !timestamp '2024-01-01T00:00:00." + fraction + "Z'}}");

    assertWarnsOnce(
        warning, u -> u.updateWithDerivedData(one -> Map.of("at", one.getDate("at"), "v", 2)));
  }

  @ParameterizedTest
  @CsvSource({"MERGE, without a key of m", "REPLACE,"})
  @SuppressWarnings("unchecked")
  void aKeyThatIsTakenOutOfAnInnerMapStaysInAMerge(SetMode mode, String warning) {
    project.given("{u/a: {m: {a: 1, b: 2}}}");

    assertWarnsOnce(
        warning,
        u ->
            u.setWithDerivedData(
                one -> {
                  Map<String, Object> data = one.getData();
                  Map<String, Object> inner = (Map<String, Object>) data.get("m");
                  inner.put("z", inner.remove("a"));
                  return data;
                },
                mode));
  }

  @Test
  void oneFieldThatIsCutDoesNotHideAnother() {
    String sent = "sent: !timestamp '2024-01-01T00:00:00.123456Z', rate: 0.5";
    project.given("{u/a: {qty: 2, " + sent + "}, u/b: {qty: 2.5, " + sent + "}}");
    Migration roundTrip =
        c -> c.collection("u").setWithDerivedData(one -> one.toObject(Line.class), SetMode.MERGE);

    assertThat(V1__Scripted.doing(project, roundTrip).load().migrate().warnings())
        .satisfiesExactly(
            one -> assertThat(one).contains("in qty with fewer digits", "u/b"),
            one -> assertThat(one).contains("in sent with fewer digits"));
  }

  /** Holds POJOs in a list. */
  public static class Order {
    public List<Line> lines;
  }

  @ParameterizedTest
  @CsvSource({"2.5, a value in lines with fewer digits", "2,"})
  void aPojoWithinAMapIsCheckedToo(String qty, String warning) {
    project.given("{u/a: {lines: [{rate: 0.5, qty: " + qty + "}]}}");

    assertWarnsOnce(
        warning,
        u -> u.updateWithDerivedData(one -> Map.of("lines", one.toObject(Order.class).lines)));
  }

  @Test
  void aPropertyThatIsAddedWithinAListIsWarnedOfToo() {
    project.given("{u/a: {lines: [{qty: 2}]}}");

    assertWarnsOnce(
        "lines.rate becomes 0 or false",
        u ->
            u.updateWithDerivedData(
                one -> {
                  List<Line> lines = one.toObject(Order.class).lines;
                  lines.forEach(line -> line.qty *= 2);
                  return Map.of("lines", lines);
                }));
  }

  @Test
  void aSnapshotHasTheTimesAndTheDataOfTheSdksOwn() throws Exception {
    project.given("{u/a: {n: 1.5}}");
    DocumentReference reference = project.db().client().document("u/a");
    reference.update("m", Map.of("k", 2)).get();
    DocumentSnapshot stored = reference.get().get();
    List<DocumentSnapshot> seen = new CopyOnWriteArrayList<>();

    Migrator.of(reference.getParent()).withPredicate(seen::add).update(Map.of("v", 2));

    assertThat(seen)
        .singleElement()
        .returns(reference, DocumentSnapshot::getReference)
        .returns(stored.getData(), DocumentSnapshot::getData)
        .returns(stored.getCreateTime(), DocumentSnapshot::getCreateTime)
        .returns(stored.getUpdateTime(), DocumentSnapshot::getUpdateTime);
  }

  static Stream<Arguments> writes() {
    return Stream.of(
        step("replaces a value of credits", u -> u.set(new User().with("gold", 0), SetMode.MERGE)),
        step("stores a UUID", u -> u.update(Map.of("k", new UUID(1, 2)))),
        step("stores a StringBuilder", u -> u.update(Map.of("k", new StringBuilder("x")))),
        step("replaces a value of tier", u -> u.set(new User().with(null, 9), SetMode.MERGE)),
        step(
            "replaces a value of credits",
            u -> u.setWithDerivedData(user -> new User().with("gold", 0), SetMode.MERGE)),
        step(
            "puts null in place",
            u -> u.setWithDerivedData(user -> new User().with(null, 9), SetMode.MERGE)),
        step(null, u -> u.set(new User().with("gold", 9), SetMode.MERGE)),
        step(null, u -> u.set(Map.of("tier", "gold", "credits", 0), SetMode.MERGE)),
        step(
            null,
            u ->
                u.setWithDerivedData(
                    user -> new User().with(user.getString("tier"), 0), SetMode.MERGE)),
        step("a BigDecimal", u -> u.update(Map.of("price", new BigDecimal("1.50")))),
        step(
            "a BigDecimal",
            u ->
                u.updateWithDerivedData(user -> Map.of("p", List.of(Map.of("n", BigDecimal.ONE))))),
        step("an email address", u -> u.update(Map.of("roles.ann@example.com", "owner"))),
        step(null, u -> u.update(Map.of("roles", Map.of("ann@example.com", "owner")))),
        step(
            "without credits, and that field stays",
            u -> u.updateWithDerivedData(one -> renamed(one, false))),
        step(
            "without credits, and that field stays",
            u -> u.setWithDerivedData(one -> renamed(one, false), SetMode.MERGE)),
        step(null, u -> u.updateWithDerivedData(one -> renamed(one, true))),
        step(
            null,
            u ->
                u.updateWithDerivedData(
                    one -> new HashMap<>(Map.of("tier", one.get("tier"), "k", 1)))),
        step("a float", u -> u.update(Map.of("rate", 0.1f))),
        step(null, u -> u.update(Map.of("rate", 0.5f))),
        step(null, u -> u.update(Map.of("rate", Float.NaN, "price", "1.50"))));
  }

  private static Map<String, Object> renamed(DocumentSnapshot user, boolean deletes) {
    Map<String, Object> data = user.getData();
    data.put("points", deletes ? data.put("credits", FieldValue.delete()) : data.remove("credits"));
    return data;
  }

  private static Arguments step(String warning, Consumer<Migrator> operation) {
    return Arguments.of(warning, operation);
  }

  @ParameterizedTest
  @MethodSource("writes")
  void warnsOnce(String warning, Consumer<Migrator> operation) {
    project.given("{u/a: {tier: free, credits: 7}}");

    assertWarnsOnce(warning, operation);
  }

  private void assertWarnsOnce(String warning, Consumer<Migrator> operation) {
    assertThat(
            V1__Scripted.doing(project, context -> operation.accept(context.collection("u")))
                .load()
                .migrate()
                .warnings())
        .hasSize(warning == null ? 0 : 1)
        .allSatisfy(one -> assertThat(one).contains(warning));
  }

  @ParameterizedTest
  @CsvSource({"'{price: x}', a string", "'{}', missing", "'{price: null}', null"})
  void aFailureInAGetterNamesTheField(String stored, String kind) {
    project.given("{p/a: " + stored + "}");
    Migration toCents =
        context ->
            context
                .collection("p")
                .updateWithDerivedData(one -> Map.of("cents", one.getDouble("price") * 100));

    Project.fails(
        ErrorCode.DOCUMENT_FAILED,
        V1__Scripted.doing(project, toCents).load()::migrate,
        "after reading price, which is " + kind);
  }

  static Stream<Object> typesThatTheSdkRefuses() {
    return Stream.of(LocalDate.EPOCH, LocalDate.EPOCH.atStartOfDay(), Optional.of(1));
  }

  @ParameterizedTest
  @MethodSource("typesThatTheSdkRefuses")
  void aTypeThatCannotBeStoredIsExplained(Object value) {
    project.given("{p/a: {}}");
    Migration stores = c -> c.collection("p").updateWithDerivedData(one -> Map.of("v", value));

    Project.fails(
        ErrorCode.DOCUMENT_FAILED,
        V1__Scripted.doing(project, stores).load()::migrate,
        "cannot store types such as LocalDate");
  }

  static Stream<Arguments> waysToCents() {
    Function<DocumentSnapshot, Object> nested = one -> one.getLong("m.price") * 100;
    Function<DocumentSnapshot, Object> typed = one -> one.get("price", Long.class) * 100;
    Function<DocumentSnapshot, Object> cast = one -> (long) (one.getDouble("price") * 100);
    Function<DocumentSnapshot, Object> rounded = one -> Math.round(one.getDouble("price") * 100);
    Function<DocumentSnapshot, Object> unrelated = one -> one.getLong("stock");
    return Stream.of(
        Arguments.of(nested, 1),
        Arguments.of(typed, 1),
        Arguments.of(cast, 1),
        Arguments.of(rounded, 0),
        Arguments.of(unrelated, 0));
  }

  @ParameterizedTest
  @MethodSource("waysToCents")
  void aFractionThatIsCutShowsInWhatIsWritten(Function<DocumentSnapshot, Object> cents, int count) {
    project.given(
        "{p/a: {price: 19.99, m: {price: 19.99}, stock: 3}, p/b: {price: 19.99, m: {price: 19.99},"
            + " stock: 1900}}");
    Migration toCents =
        context ->
            context.collection("p").updateWithDerivedData(one -> Map.of("cents", cents.apply(one)));

    assertThat(V1__Scripted.doing(project, toCents).load().migrate().warnings())
        .hasSize(count)
        .allMatch(one -> one.contains("19.99 becomes 1900 or 1998"));
  }
}
