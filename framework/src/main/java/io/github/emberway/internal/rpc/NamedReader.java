package io.github.emberway.internal.rpc;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Maps;
import com.google.firestore.v1.Document;
import com.google.protobuf.ByteString;
import com.google.protobuf.Timestamp;
import io.github.emberway.internal.value.FieldName;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Reads documents by name, as many as there is room for. Thread-safe. */
public final class NamedReader {
  private final RpcClient rpc;
  private final @Nullable Set<FieldName> fields;
  private final PageSizer sizer = new PageSizer();

  /** {@code fields} is null for all. */
  public NamedReader(RpcClient rpc, @Nullable Set<FieldName> fields) {
    this.rpc = rpc;
    this.fields = fields;
  }

  /**
   * The first of these documents, in the same order, absent ones too. The page is complete if it
   * has them all.
   */
  public Page read(List<String> names, ByteString transaction, long maxBytes) {
    List<Document> documents = new ArrayList<>();
    Timestamp readTime = Timestamp.getDefaultInstance();
    long bytes = 0;
    int most = names.size();
    while (documents.size() < names.size() && !PageSizer.isFull(bytes, maxBytes)) {
      int count = sizer.ask(Math.min(most, names.size() - documents.size()), maxBytes - bytes);
      List<String> some = names.subList(documents.size(), documents.size() + count);
      Page page =
          rpc.get(
              some,
              fields,
              transaction,
              count == 1 ? Long.MAX_VALUE : PageSizer.hangUpAt(bytes, maxBytes));
      long received = sizer.learn(page.documents());
      if (page.complete()) {
        Map<String, Document> found = Maps.uniqueIndex(page.documents(), Document::getName);
        some.forEach(name -> documents.add(requireNonNull(found.get(name))));
        readTime = page.readTime();
        bytes += received;
      } else {
        most = count / 2;
      }
    }
    return new Page(documents, readTime, documents.size() == names.size());
  }
}
