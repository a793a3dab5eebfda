package io.github.emberway.internal.inspect;

import static io.github.emberway.internal.report.Html.tag;
import static io.github.emberway.internal.report.Html.text;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import com.google.common.collect.ImmutableMap;
import com.google.firestore.v1.Document;
import io.github.emberway.EmberwayException;
import io.github.emberway.internal.report.Html;
import io.github.emberway.internal.report.Json;
import io.github.emberway.internal.report.MaskedValues;
import io.github.emberway.internal.rpc.RpcClient;
import io.github.emberway.internal.rpc.Target;
import io.github.emberway.internal.session.Session;
import io.github.emberway.internal.settings.Setting;
import io.github.emberway.internal.spec.DocumentYaml;
import io.github.emberway.internal.text.Terminal;
import io.github.emberway.internal.text.Text;
import io.github.emberway.internal.value.Names;
import io.github.emberway.internal.value.Values;
import io.github.emberway.internal.value.Writes;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One document. Its text is valid YAML, so that it can be sent straight to a file. */
public record DocumentReport(
    Target target,
    Document document,
    String yaml,
    List<String> subcollections,
    List<String> warnings)
    implements InspectPage {
  public static InspectPage inspect(Session session, InspectedPath path, List<String> notes) {
    RpcClient rpc = session.rpc();
    Document document = rpc.get(rpc.name(path.text())).last();
    List<String> warnings = new ArrayList<>(notes);
    String yaml = "";
    if (Writes.exists(document)) {
      DocumentText text =
          new DocumentText(
              document,
              new MaskedValues(session.settings().list(Setting.MASK)),
              Terminal.charset());
      yaml = text.yaml();
      if (text.hasMasked()) {
        warnings.add("Give each !masked a value before you use this as data.");
      } else if (!readsBack(document, yaml)) {
        warnings.add(
            "This cannot be read back as it stands. YAML has no way to write a reference to another"
                + " database or a path that holds `${`, and a file can have at most 1 MiB.");
      }
    }
    return new DocumentReport(
        session.target(), document, yaml, rpc.collectionIds(document.getName()), warnings);
  }

  @Override
  public String toText() {
    return Stream.concat(
            Stream.of(yaml).filter(text -> !text.isEmpty()),
            Stream.concat(facts().stream(), warnings.stream().map("Warning: "::concat))
                .map(comment -> "# " + Text.safe(comment)))
        .collect(joining("\n"));
  }

  @Override
  public String toJson() {
    Map<String, @Nullable Object> json = Json.success("inspect", target, warnings);
    boolean exists = Writes.exists(document);
    json.putAll(
        ImmutableMap.of("path", path(), "exists", exists, "subcollections", subcollections));
    json.put("createTime", exists ? Values.instant(document.getCreateTime()).toString() : null);
    json.put("updateTime", exists ? Values.instant(document.getUpdateTime()).toString() : null);
    json.put("yaml", exists ? yaml : null);
    return Json.write(json);
  }

  @Override
  public String toHtml() {
    return Html.page(
        "Emberway inspect: " + path(),
        tag(
                "header",
                text("p class=eyebrow", "Emberway inspect")
                    + text("h1", path())
                    + text("p class=quiet", "In " + target + ". " + String.join(" ", facts())))
            + Html.notices("warning", "Warnings", warnings)
            + (yaml.isEmpty() ? "" : tag("div class=card", Html.lines(yaml))));
  }

  private String path() {
    return Names.relative(document.getName());
  }

  private List<String> facts() {
    List<String> facts = new ArrayList<>();
    if (!Writes.exists(document)) {
      facts.add(path() + " does not exist.");
    }
    if (!subcollections.isEmpty()) {
      facts.add("Subcollections: " + String.join(", ", subcollections) + ".");
    }
    return facts;
  }

  private static boolean readsBack(Document document, String yaml) {
    try {
      return DocumentYaml.read(
              "", ByteBuffer.wrap(yaml.getBytes(UTF_8)), Names.root(document.getName()))
          .equals(Map.of(Names.relative(document.getName()), document.getFieldsMap()));
    } catch (EmberwayException e) {
      return false;
    }
  }
}
