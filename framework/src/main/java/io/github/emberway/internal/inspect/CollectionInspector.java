package io.github.emberway.internal.inspect;

import io.github.emberway.internal.report.MaskedValues;
import io.github.emberway.internal.rpc.RpcClient;
import io.github.emberway.internal.session.Session;
import io.github.emberway.internal.settings.Setting;
import io.github.emberway.internal.text.Spelling;
import io.github.emberway.internal.text.Text;
import io.github.emberway.internal.value.Names;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Profiles the fields of a collection, a path with wildcards, or a group. */
public final class CollectionInspector {
  private static final int MOST_LOOKALIKES = 100;

  private CollectionInspector() {}

  public static InspectPage inspect(Session session, InspectedPath path, List<String> notes) {
    CollectionReader reader = new CollectionReader(session, path);
    FieldProfile profile =
        new FieldProfile(new MaskedValues(session.settings().list(Setting.MASK)));
    SubcollectionFinder below = new SubcollectionFinder(session.target().isRealService());
    Optional<String> sampling =
        reader.read(
            document -> {
              profile.add(document);
              below.offer(document.getName());
            });
    List<FieldProfile.Lookalikes> lookalikes = new ArrayList<>();
    List<FieldLine> lines =
        profile.lines(
            pair -> {
              if (lookalikes.size() < MOST_LOOKALIKES) {
                lookalikes.add(pair);
              }
            });
    List<String> warnings = new ArrayList<>(notes);
    if (profile.documents() == 0 && sampling.isEmpty()) {
      whyEmpty(session.rpc(), path).map(Text::safe).ifPresent(warnings::add);
    }
    return new FieldsReport(
        session.target(),
        path.text(),
        profile.documents(),
        reader.total(),
        sampling,
        lines,
        lookalikes,
        below.find(session.rpc()),
        below.asked(),
        warnings);
  }

  private static Optional<String> whyEmpty(RpcClient rpc, InspectedPath path) {
    if (path.isGroup() || path.hasWildcard()) {
      return Optional.empty();
    }
    String id = Names.id(path.text());
    List<String> beside = rpc.collectionIds(Names.parent(rpc.name(path.text())));
    return Optional.of(
        beside.contains(id)
            ? "It has no document of its own, but subcollections lie under ids in it. Inspect one"
                + " as '"
                + path.text()
                + "/*/NAME'."
            : "There is no such collection. "
                + Spelling.nearest(id, beside)
                    .map(near -> "Did you mean `" + near + "`?")
                    .orElse("For subcollections of that name, inspect '**/" + id + "'."));
  }
}
