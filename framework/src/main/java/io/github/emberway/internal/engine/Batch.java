package io.github.emberway.internal.engine;

import com.google.common.collect.ListMultimap;
import com.google.firestore.v1.Document;
import com.google.firestore.v1.Write;
import io.github.emberway.internal.step.Change;
import io.github.emberway.internal.step.Counts;
import io.github.emberway.internal.step.Draft;
import io.github.emberway.internal.step.EditResult;
import io.github.emberway.internal.step.LookupQuery;
import io.github.emberway.internal.step.Skip;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * What one commit is to do to a run of consecutive documents.
 *
 * @param covered how many documents of the page it settles
 * @param documents those of them that the step's query admits
 * @param copies all that its documents asked for, also those that change nothing
 * @param arrived by source, those of the copies whose target holds their data afterwards
 * @param standing the targets that it does not write, since they are equal or `keep` holds
 * @param lookedUp what the lookups of its page have named, the absent documents too
 * @param answers to the queries of those lookups
 * @param unmatched those of its documents for which the predicate does not hold, by name
 * @param keptOut for each of its documents with a copy that `keep` has held back, since the target
 *     holds other data, the name of that target
 * @param writes all the guarded writes, bar the checkpoint and the list of skipped documents
 */
public record Batch(
    int covered,
    List<Document> documents,
    List<Change> changes,
    List<Draft.Copy> copies,
    ListMultimap<String, Draft.Copy> arrived,
    List<Document> standing,
    Collection<Document> lookedUp,
    Map<LookupQuery, LookupQuery.Answer> answers,
    List<Write> writes,
    List<Skip> skips,
    Map<String, EditResult.NoMatch> unmatched,
    Map<String, String> keptOut,
    Counts counts) {
  /** A new map, as an editor takes it. */
  public Map<String, Document> lookedUpByName() {
    Map<String, Document> byName = new HashMap<>();
    lookedUp.forEach(one -> byName.put(one.getName(), one));
    return byName;
  }
}
