package io.github.emberway.internal.logic;

import com.google.common.collect.Iterables;
import com.google.common.collect.Maps;
import com.google.common.collect.Streams;
import com.google.firestore.v1.Document;
import com.google.firestore.v1.Value;
import io.github.emberway.internal.expression.Expression;
import io.github.emberway.internal.expression.Scope;
import io.github.emberway.internal.operation.AssertOperation;
import io.github.emberway.internal.operation.Literal;
import io.github.emberway.internal.operation.Operation;
import io.github.emberway.internal.operation.RemoveOperation;
import io.github.emberway.internal.step.Doubts;
import io.github.emberway.internal.step.Draft;
import io.github.emberway.internal.step.EditResult;
import io.github.emberway.internal.step.Editor;
import io.github.emberway.internal.step.Environment;
import io.github.emberway.internal.step.FieldOrigins;
import io.github.emberway.internal.step.LookupQuery;
import io.github.emberway.internal.step.OwnWrites;
import io.github.emberway.internal.step.Selection;
import io.github.emberway.internal.value.FieldName;
import io.github.emberway.internal.value.Values;
import io.github.emberway.internal.value.Writes;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A YAML step's logic, as the engine asks for it. */
public final class SpecEditor implements Editor {
  private final StepLogic logic;
  private final Environment environment;
  private final StepReach reach;
  private final Selection selection;
  private final FieldComparisons comparisons;
  private final OwnWrites ownWrites;
  private final FieldOrigins origins;
  private final FieldOrigins originsForUndo;
  private final List<Map.Entry<FieldName, FieldOrigins.Repetition>> repetitionsInElements;
  private final Set<FieldName> carried;
  private final boolean creates;
  private final Trees trees;
  private final Doubts doubts = new Doubts();

  /**
   * Needs every expression compiled.
   *
   * @param expressions all those of the step
   */
  public SpecEditor(
      StepLogic logic,
      List<Expression> expressions,
      Environment environment,
      Selection selection,
      FieldComparisons comparisons) {
    this.logic = logic;
    this.environment = environment;
    this.reach = new StepReach(logic, expressions);
    this.selection = selection;
    this.comparisons = comparisons;
    this.ownWrites = reach.ownWrites();
    this.origins = reach.origins();
    this.originsForUndo = reach.withConditions(origins, selection);
    this.repetitionsInElements =
        logic.operations().stream().flatMap(Operation::repetitionsInElements).toList();
    this.carried =
        logic.operations().stream().flatMap(one -> one.carries("doc")).collect(Collectors.toSet());
    this.trees = logic.trees(selection);
    this.creates = !reach.targets().isEmpty();
  }

  @Override
  public Collection<String> lookups(Document document) {
    return logic.wanted(scopeOf(document), (lookup, scope) -> lookup.names(scope).stream());
  }

  @Override
  public Collection<LookupQuery> queries(Document document) {
    return logic.wanted(scopeOf(document), (lookup, scope) -> lookup.query(scope).stream());
  }

  @Override
  public EditResult edit(Document document, Map<String, Document> lookedUp) {
    return edit(document, lookedUp, Map.of());
  }

  @Override
  public EditResult edit(
      Document document,
      Map<String, Document> lookedUp,
      Map<LookupQuery, LookupQuery.Answer> answers) {
    if (trees == Trees.ALL && !Writes.exists(document)) {
      return logic.editMissing(scopeOf(document));
    }
    comparisons.refuseParamOfAnotherType(document.getFieldsMap());
    return logic.edit(scopeOf(document), lookedUp, answers);
  }

  @Override
  public boolean passedOverBy(
      Set<Integer> operations,
      Document document,
      Map<String, Document> lookedUp,
      Map<LookupQuery, LookupQuery.Answer> answers) {
    return logic.passesOver(scopeOf(document).quiet(), lookedUp, answers, operations);
  }

  @Override
  public Trees trees() {
    return trees;
  }

  @Override
  public boolean mayGoWithATree() {
    return !creates || logic.operations().size() == 1;
  }

  @Override
  public boolean createsDocuments() {
    return creates;
  }

  @Override
  public boolean deletesDocuments() {
    return logic.deletes();
  }

  @Override
  public boolean targetsMayCollide() {
    return reach.targetsMayCollide(selection);
  }

  @Override
  public OwnWrites ownWrites() {
    return ownWrites;
  }

  @Override
  public FieldOrigins origins() {
    return origins;
  }

  @Override
  public FieldOrigins originsForUndo() {
    return originsForUndo;
  }

  @Override
  public Stream<FieldOrigins.Repetition> repetitionsAround(FieldName field) {
    return repetitionsInElements.stream()
        .flatMap(one -> one.getValue().around(field, one.getKey()).stream());
  }

  @Override
  public List<FieldOrigins.Flow> flows() {
    return logic.drops().flows();
  }

  /** Where `each` goes through a map, the field has an element's key among its parts. */
  @Override
  public boolean mayCarry(FieldName field) {
    return carried.stream()
        .anyMatch(
            one ->
                one.overlaps(field)
                    || (one.top().equals(field.top())
                        && field.segments().lastIndexOf(Iterables.getLast(one.segments())) > 1));
  }

  @Override
  public Map<FieldName, List<Value>> comparisons() {
    return comparisons.values();
  }

  @Override
  public Set<FieldName> inputFields() {
    return reach.inputFields();
  }

  @Override
  public Set<FieldName> consultedFields() {
    return reach.consultedFields();
  }

  @Override
  public Set<FieldName> removedFields() {
    return logic.operations().stream()
        .filter(RemoveOperation.class::isInstance)
        .flatMap(one -> one.changes().stream())
        .collect(Collectors.toSet());
  }

  @Override
  public Set<FieldName> changedFields() {
    return logic.operations().stream()
        .flatMap(one -> one.changes().stream())
        .collect(Collectors.toSet());
  }

  /** Without those that an expression reads, since a step may be there to convert them. */
  @Override
  public Map<FieldName, Value> constants() {
    Map<FieldName, Value> all = new HashMap<>();
    logic
        .operations()
        .forEach(one -> one.constants().forEach((field, value) -> addLeaves(field, value, all)));
    all.keySet()
        .removeIf(
            field ->
                comparisons.values().containsKey(field)
                    || reach.readOf("doc").anyMatch(field::overlaps));
    reach
        .inElements()
        .forEach(
            one ->
                Maps.filterKeys(
                        one.operation().constants(),
                        field -> reach.readOf("item").noneMatch(field::overlaps))
                    .forEach(
                        (field, value) -> addLeaves(one.element().resolve(field), value, all)));
    return all;
  }

  private void addLeaves(FieldName field, Value written, Map<FieldName, Value> all) {
    if (Values.isMap(written)) {
      Values.fields(written).forEach((key, inner) -> addLeaves(field.child(key), inner, all));
    } else {
      all.put(field, new Literal(written).in(environment));
    }
  }

  @Override
  public boolean readsVariable(String name) {
    return reach.expressions().stream().anyMatch(one -> one.usage().variables().contains(name));
  }

  @Override
  public boolean takesApart(FieldName field) {
    return logic.operations().stream().flatMap(Operation::takesApart).anyMatch(field::equals);
  }

  @Override
  public Set<FieldName> lookedUpFields() {
    return reach.lookedUpFields();
  }

  @Override
  public Set<FieldName> lookupKeys() {
    return reach.lookupKeys();
  }

  @Override
  public Set<FieldName> namedFields() {
    return reach.namedFields();
  }

  @Override
  public Set<FieldName> namedInElements() {
    return reach.namedInElements();
  }

  @Override
  public Set<FieldName> testedFields() {
    Expression where = logic.where();
    return where == null ? Set.of() : where.usage().paths();
  }

  @Override
  public @Nullable Draft wouldMake(Document document) {
    return logic.wouldMake(scopeOf(document).quiet());
  }

  @Override
  public @Nullable Draft wouldMake(
      Document document,
      Map<String, Document> lookedUp,
      Map<LookupQuery, LookupQuery.Answer> answers) {
    return logic.wouldMake(scopeOf(document).quiet(), lookedUp, answers);
  }

  @Override
  public List<Doubts.Doubt> doubts() {
    return Streams.concat(
            StaleReads.in(logic).stream(),
            ChangedOriginal.in(logic, originsForUndo.repetition().tested()).stream(),
            ChangedOriginal.beforeItsDelete(logic).stream(),
            doubts.all().stream().filter(new Excuses(reach, this)::leaveOpen))
        .toList();
  }

  @Override
  public boolean onlyChecks() {
    return logic.operations().stream().allMatch(AssertOperation.class::isInstance);
  }

  private Scope scopeOf(Document document) {
    return logic.plainScope(environment, doubts, document);
  }
}
