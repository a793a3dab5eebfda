package io.github.emberway.internal.doctor;

import static io.github.emberway.internal.doctor.ProbeOutcome.require;

import com.google.common.collect.Lists;
import com.google.firestore.v1.Document;
import com.google.firestore.v1.RunQueryRequest;
import com.google.protobuf.Timestamp;
import io.github.emberway.internal.rpc.Page;
import io.github.emberway.internal.rpc.Pager;
import io.github.emberway.internal.rpc.Queries;
import io.github.emberway.internal.rpc.RpcClient;
import io.github.emberway.internal.rpc.RpcException;
import io.github.emberway.internal.scan.NameBounds;
import io.github.emberway.internal.value.NameOrder;
import io.github.emberway.internal.value.Names;
import io.github.emberway.internal.value.Writes;
import io.grpc.Status;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** The probes of the queries with which a step finds its documents. */
final class ReadProbes {
  /** A collection id that no application uses, since it is queried as a group. */
  static final String GROUP = "_emberway_probe";

  /** The last two have one order in UTF-8, and the other in Java's strings. */
  private static final List<String> IDS =
      List.of("-", "7", "A", "__id12__", "__id7__", "a", "a.b", "a~", "\uff5e", "\ud83d\ude00");

  private ReadProbes() {}

  static void nameOrder(Scratch scratch) {
    RpcClient rpc = scratch.rpc();
    List<String> names = fill(scratch, IDS.stream().map(id -> "names/" + id).toList());
    List<String> found = inPages(rpc, Queries.collection(scratch.name("names")));
    List<NameOrder> possible =
        rpc.admin().info().isPresent()
            ? List.of(rpc.admin().nameOrder())
            : List.of(NameOrder.values());
    require(
        possible.stream().anyMatch(order -> names.stream().sorted(order).toList().equals(found)),
        "the probe's ids came as " + Lists.transform(found, Names::id));
    List<String> range =
        inPages(
            rpc,
            Queries.between(
                Queries.collection(scratch.name("names")),
                scratch.name("names/a"),
                scratch.name("names/a~")));
    require(
        Lists.transform(range, Names::id).equals(List.of("a.b", "a~")),
        "a range did not start after one name and end at another");
  }

  static void bounds(Scratch scratch) {
    List<String> inside =
        fill(
            scratch,
            Stream.of(" ", "0", "Z", "__id7__", "z", "\ud83d\ude00")
                .map(id -> "parents/" + id + "/" + GROUP + "/x")
                .toList());
    fill(scratch, List.of("parentr/a/" + GROUP + "/x", "parents0/a/" + GROUP + "/x"));
    String parents = scratch.name("parents");
    List<String> found =
        inPages(
            scratch.rpc(),
            Queries.between(
                Queries.group(scratch.rpc().root(), GROUP),
                NameBounds.before(parents),
                NameBounds.after(parents)));
    require(found.containsAll(inside), "they left some out");
    require(found.size() == inside.size(), "they took in a neighbouring collection");
  }

  static void subtree(Scratch scratch) {
    List<String> names =
        fill(
            scratch,
            List.of(
                "trees/a",
                "trees/a/b/c",
                "trees/a/b/gone/d/e",
                "trees/a/z/z",
                "trees/a-",
                "trees/b/b/c"));
    String root = names.get(0);
    require(
        inPages(scratch.rpc(), Queries.group(root, "")).equals(names.subList(1, 4)),
        "it left some out, or gave them in another order");
    RunQueryRequest rest =
        Queries.between(
            Queries.group(scratch.rpc().root(), ""),
            NameBounds.endOfTree(root),
            NameBounds.after(scratch.name("trees")));
    require(
        inPages(scratch.rpc(), rest).equals(names.subList(4, 6)),
        "a range did not start at the end of a tree");
  }

  static void fixedTime(Scratch scratch) {
    Document before = scratch.create("past/one");
    Timestamp then = scratch.rpc().get(before.getName()).readTime();
    scratch.put(before.getName(), 1);
    try {
      Page page =
          scratch
              .rpc()
              .all(Queries.collection(scratch.name("past")).toBuilder().setReadTime(then).build());
      require(page.documents().equals(List.of(before)), "it showed a later write");
    } catch (RpcException e) {
      throw e.code() == Status.Code.UNIMPLEMENTED
          ? ProbeOutcome.unknown("this database keeps no past, so a listing uses a transaction")
          : e;
    }
  }

  private static List<String> fill(Scratch scratch, List<String> paths) {
    List<String> names = scratch.reserve(paths);
    names.forEach(name -> scratch.rpc().commitRepeatable(Writes.put(name, Map.of())));
    return names;
  }

  /** Ends even if the server's cursors lead nowhere. */
  private static List<String> inPages(RpcClient rpc, RunQueryRequest query) {
    Pager pager = new Pager(rpc, query);
    List<String> names = new ArrayList<>();
    while (!pager.isDone() && names.size() <= 2 * IDS.size()) {
      pager.next(3, Long.MAX_VALUE).documents().forEach(document -> names.add(document.getName()));
    }
    return names;
  }
}
