package io.github.emberway.internal.scan;

import com.google.firestore.v1.Document;
import com.google.firestore.v1.RunQueryRequest;
import io.github.emberway.internal.rpc.Queries;
import io.github.emberway.internal.rpc.RpcClient;
import io.github.emberway.internal.rpc.RpcException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Looks for a place to split one range, and less and less often while it finds none. */
public final class RangeSplitter {
  private final RpcClient rpc;
  private int pagesToWait;
  private int patience = 1;

  public RangeSplitter(RpcClient rpc) {
    this.rpc = rpc;
  }

  /** All that {@link #find} needs of a page, so that the rest need not be kept. */
  public static List<Document> ends(List<Document> page) {
    return page.isEmpty() ? List.of() : List.of(page.get(0), page.get(page.size() - 1));
  }

  /**
   * The name of a document after {@code page} and before the end of {@code scan}, or null for "not
   * now". {@code scan} comes from {@link Queries#between}.
   */
  public @Nullable String find(RunQueryRequest scan, List<Document> page) {
    if (pagesToWait > 0) {
      pagesToWait--;
      return null;
    }
    String middle;
    try {
      middle = Midpoints.find(rpc, scan, page);
    } catch (RpcException e) {
      // A probe is only for balance. If the trouble is real, the next page meets it.
      middle = null;
    }
    pagesToWait = middle == null ? patience : 0;
    patience = middle == null ? patience * 2 : 1;
    return middle;
  }
}
