package io.github.emberway.internal.spec;

import com.google.firestore.v1.RunQueryRequest;
import com.google.firestore.v1.Value;
import io.github.emberway.internal.datafile.DataFile;
import io.github.emberway.internal.operation.PathTemplate;
import io.github.emberway.internal.step.Environment;
import io.github.emberway.internal.step.Selection;
import io.github.emberway.internal.text.NearbyFiles;
import io.github.emberway.internal.text.Text;
import io.github.emberway.internal.value.Filters;
import io.github.emberway.internal.value.Names;
import io.github.emberway.internal.value.Values;
import io.github.emberway.internal.yaml.NodeReader;
import io.github.emberway.internal.yaml.SpecException;
import io.github.emberway.internal.yaml.YamlNode;
import java.util.List;
import java.util.Map;

/** Where a step finds its documents. */
sealed interface StepSource {
  /** What counts for the checksum. */
  Map<String, Value> meaning();

  Selection in(Environment environment);

  default List<QueryFilter> filters() {
    return List.of();
  }

  /** {@code path} is a collection's path, or a collection group's id. */
  record Query(PathTemplate path, boolean group, List<QueryFilter> filters) implements StepSource {
    static Query read(
        YamlNode node, boolean group, List<QueryFilter> filters, StepPartsReader parts) {
      String text = NodeReader.text(node, group ? "`collectionGroup`" : "`collection`");
      if (group
          && (StepPartsReader.withoutOuterSlashes(text).contains("/") || text.contains("*"))) {
        throw new SpecException(
            node,
            "`collectionGroup` takes one id, not "
                + Text.quote(text)
                + ". For a path, use `collection`.");
      }
      PathTemplate path = parts.target((YamlNode.Scalar) node, false);
      List<String> segments = Names.segments(path.text());
      for (int i = 0; i < segments.size(); i++) {
        if (segments.get(i).contains("*") && (i % 2 == 0 || segments.get(i).length() > 1)) {
          throw new SpecException(
              node,
              "in "
                  + Text.quote(text)
                  + ", `*` can only stand for one whole document id, as in shops/*/products.");
        }
      }
      return new Query(path, group, filters);
    }

    @Override
    public Map<String, Value> meaning() {
      return Map.of(
          group ? "collectionGroup" : "collection",
          Values.of(path.text()),
          "query",
          Values.array(filters.stream().map(QueryFilter::meaning).toList()));
    }

    @Override
    public Selection in(Environment environment) {
      String resolved = path.resolve(environment.params()::get);
      List<String> segments = Names.segments(resolved);
      boolean wildcard = segments.contains("*");
      RunQueryRequest.Builder request =
          RunQueryRequest.newBuilder()
              .setParent(
                  group || wildcard
                      ? environment.root()
                      : Names.parent(environment.name(resolved)));
      request
          .getStructuredQueryBuilder()
          .addFromBuilder()
          .setCollectionId(Names.id(resolved))
          .setAllDescendants(group || wildcard);
      request.setStructuredQuery(
          Filters.replace(
              request.getStructuredQuery(),
              filters.stream().map(filter -> filter.in(environment)).toList()));
      return new Selection.Matching(request.build(), wildcard ? segments : List.of());
    }
  }

  /** A step's `document`. */
  record OneDocument(PathTemplate path) implements StepSource {
    static OneDocument read(YamlNode node, StepPartsReader parts) {
      if (node instanceof YamlNode.Mapping) {
        throw new SpecException(
            node,
            "`document` takes one path, as in `document: jobs/a`. To give paths with their data,"
                + " write `documents`.");
      }
      NodeReader.text(node, "`document`");
      return new OneDocument(parts.oneDocument((YamlNode.Scalar) node));
    }

    @Override
    public Map<String, Value> meaning() {
      return Map.of("document", Values.of(path.text()));
    }

    @Override
    public Selection in(Environment environment) {
      return new Selection.Named(
          List.of(environment.name(path.resolve(environment.params()::get))), false);
    }
  }

  /** A step's `file`. */
  record FileRows(DataFile data) implements StepSource {
    static FileRows read(YamlNode node, NearbyFiles nearby, StepPartsReader parts) {
      DataFile data = DataFile.read(node, nearby);
      data.warnings().forEach(one -> parts.review(review -> review.warn(node.where(), one)));
      return new FileRows(data);
    }

    @Override
    public Map<String, Value> meaning() {
      return Map.of("file", Values.of(data.digest()));
    }

    @Override
    public Selection in(Environment environment) {
      return data.asSelection(environment.root());
    }
  }
}
