package io.github.emberway.internal.spec;

import com.google.firestore.v1.Value;
import io.github.emberway.ErrorCode;
import io.github.emberway.internal.operation.Literal;
import io.github.emberway.internal.operation.PathTemplate;
import io.github.emberway.internal.step.Environment;
import io.github.emberway.internal.text.Problems;
import io.github.emberway.internal.value.Transforms;
import io.github.emberway.internal.value.Values;
import io.github.emberway.internal.yaml.NodeReader;
import io.github.emberway.internal.yaml.SpecException;
import io.github.emberway.internal.yaml.YamlNode;
import io.github.emberway.internal.yaml.YamlTree;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * Reads documents from YAML: a mapping from paths to data, with values written as in a migration.
 */
public final class DocumentYaml {
  private DocumentYaml() {}

  /** The fields by path. {@code root} is what references start with. */
  public static Map<String, Map<String, Value>> read(String name, ByteBuffer bytes, String root) {
    Problems problems = new Problems();
    StepPartsReader parts = new StepPartsReader(problems);
    Environment environment = new Environment(root, "", Map.of(), Instant.EPOCH);
    Map<String, Map<String, Value>> documents = new TreeMap<>();
    parts.each(
        List.of(bytes),
        content -> {
          YamlNode.Mapping all =
              NodeReader.mapping(
                  YamlTree.read(name, Spec.decode(name, content), problems),
                  "a fixture",
                  "users/ann: {name: Ann}");
          parts.each(
              all.entries().values(),
              entry -> {
                PathTemplate path = parts.path(entry.key(), true);
                Literal data =
                    new Literal(
                        new LiteralReader(parts)
                            .document(
                                NodeReader.mapping(
                                    entry.value(), "the document's data", "{name: Ann}")));
                SpecException.check(
                    path.where(),
                    "this document",
                    () -> {
                      documents.put(
                          path.resolve(environment.params()::get),
                          Values.fields(Transforms.assign(null, data.in(environment))));
                      return path;
                    });
              });
        });
    problems.refuseIfAny(ErrorCode.INVALID_MIGRATION);
    return documents;
  }
}
