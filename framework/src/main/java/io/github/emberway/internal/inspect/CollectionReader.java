package io.github.emberway.internal.inspect;

import com.google.firestore.v1.Document;
import com.google.firestore.v1.RunQueryRequest;
import io.github.emberway.internal.planreport.Bill;
import io.github.emberway.internal.rate.ProgressDisplay;
import io.github.emberway.internal.rpc.Pager;
import io.github.emberway.internal.rpc.Queries;
import io.github.emberway.internal.rpc.RpcClient;
import io.github.emberway.internal.scan.FullScans;
import io.github.emberway.internal.scan.NameBounds;
import io.github.emberway.internal.session.Session;
import io.github.emberway.internal.settings.Setting;
import io.github.emberway.internal.step.Selection;
import io.github.emberway.internal.text.Text;
import io.github.emberway.internal.value.Names;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** Reads all of a collection, or a sample that is spread over its names. */
final class CollectionReader {
  /** On the real service, where each costs a read. */
  static final int DEFAULT_SAMPLE = 10_000;

  private static final int MOST_STRETCHES = 40;
  private static final long PAGE_BYTES = 4 << 20;

  /** Stands for the size of a collection whose count has timed out. */
  private static final long VERY_LARGE = 100_000_000;

  private final Session session;
  private final RpcClient rpc;
  private final InspectedPath path;
  private final Selection.Matching selection;
  private final Stretch all;
  private final OptionalLong total;

  CollectionReader(Session session, InspectedPath path) {
    this.session = session;
    this.rpc = session.rpc();
    this.path = path;
    this.selection = path.selection(rpc.root());
    Stretch bounds =
        path.hasWildcard()
            ? new Stretch(
                name(NameBounds.before(path.parents())), name(NameBounds.after(path.parents())), 0)
            : new Stretch("", "", 0);
    this.total = rpc.estimate(bounds.in(selection.query()), Long.MAX_VALUE);
    this.all = new Stretch(bounds.after(), bounds.through(), total.orElse(VERY_LARGE));
  }

  /** How many a full pass would read. For a wildcard, that includes namesakes at other depths. */
  OptionalLong total() {
    return total;
  }

  /** Returns what qualifies the result, which is nothing if every document was read. */
  Optional<String> read(Consumer<Document> take) {
    long sample =
        session
            .settings()
            .find(Setting.SAMPLE, Integer.class)
            .map(Long::valueOf)
            .orElse(session.target().isRealService() ? DEFAULT_SAMPLE : Long.MAX_VALUE);
    Optional<String> scans =
        session.settings().flag(Setting.ALLOW_SCANS)
            ? Optional.empty()
            : FullScans.describe(rpc, rpc.admin(), all.in(selection.query()));
    if (scans.isPresent()) {
      handOver(
          rpc
              .page(
                  Queries.limit(selection.query(), (int) Math.min(sample, DEFAULT_SAMPLE)),
                  PAGE_BYTES)
              .documents()
              .stream(),
          0,
          take);
      return Optional.of(
          "This is a sample of whichever documents came first, and is not spread over the names. "
              + scans.get()
              + " Or set allowScans to pay for the scans.");
    }
    if (all.documents() <= sample) {
      handOver(new Pager(rpc, all.in(selection.query())).stream(PAGE_BYTES), total.orElse(0), take);
      return Optional.empty();
    }
    handOver(
        shares(all.cut(rpc, selection.query(), (int) Math.min(MOST_STRETCHES, sample)), sample)
            .stream()
            .flatMap(query -> new Pager(rpc, query).stream(PAGE_BYTES)),
        sample,
        take);
    return Optional.of(
        "This is a sample, spread over the names, so it can miss a rare field or type. "
            + fullPass());
  }

  /** Each stretch gives its first documents, by its size. */
  private List<RunQueryRequest> shares(List<Stretch> stretches, long sample) {
    double each = (double) sample / stretches.stream().mapToLong(Stretch::documents).sum();
    List<RunQueryRequest> queries = new ArrayList<>();
    long before = 0;
    for (Stretch stretch : stretches) {
      long share = Math.round((before + stretch.documents()) * each) - Math.round(before * each);
      before += stretch.documents();
      if (share > 0) {
        queries.add(Queries.limit(stretch.in(selection.query()), (int) share));
      }
    }
    return queries;
  }

  private String fullPass() {
    if (total.isEmpty()) {
      return "The collection could not be counted. A full pass costs one read for each document:"
          + " set sample to more than it holds.";
    }
    Bill bill =
        Bill.Prices.of(session.settings(), rpc.admin().isEnterprise()).of(total.getAsLong(), 0, 0);
    return "A full pass "
        + (session.target().isRealService() ? "costs " : "would on the real service cost ")
        + Text.count(bill.reads(), "read")
        + " ("
        + bill.dollars()
        + "). For one, set sample to "
        + total.getAsLong()
        + " or more.";
  }

  private void handOver(Stream<Document> documents, long expected, Consumer<Document> take) {
    AtomicLong read = new AtomicLong();
    try (ProgressDisplay display = ProgressDisplay.open(Text.safe(path.text()), 0)) {
      documents.forEach(
          document -> {
            if (selection.fitsPattern(document.getName())
                && !(path.isGroup()
                    && Names.isUnder(document.getName(), session.history().collection()))) {
              take.accept(document);
            }
            if (read.incrementAndGet() % 1_000 == 0) {
              display.show(read.get(), expected);
            }
          });
    }
  }

  private String name(String bound) {
    return bound.isEmpty() ? "" : rpc.name(bound);
  }
}
