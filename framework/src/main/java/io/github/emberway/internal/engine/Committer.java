package io.github.emberway.internal.engine;

import com.google.firestore.v1.CommitResponse;
import com.google.firestore.v1.Document;
import com.google.firestore.v1.Write;
import com.google.protobuf.ByteString;
import io.github.emberway.internal.progress.Checkpoint;
import io.github.emberway.internal.rpc.RpcClient;
import io.github.emberway.internal.rpc.RpcException;
import io.github.emberway.internal.steering.Steering;
import io.github.emberway.internal.value.Writes;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The commit protocol of one range.
 *
 * <p>Each commit carries the range's checkpoint, guarded by the checkpoint's own version, so data
 * and progress move together. All attempts from one version have the same guard, so at most one of
 * them ever lands, however late it arrives. The checkpoint then says which one it was.
 */
public final class Committer {
  private final RpcClient rpc;
  private final Steering steering;
  private final String owner;
  private final Map<String, Runnable> inDoubt = new HashMap<>();
  private Checkpoint checkpoint;

  Committer(RpcClient rpc, Steering steering, Checkpoint checkpoint) {
    this.rpc = rpc;
    this.steering = steering;
    this.owner = checkpoint.runner();
    this.checkpoint = checkpoint;
  }

  /** The stored state, as far as is known. */
  Checkpoint checkpoint() {
    return checkpoint;
  }

  /**
   * Moves the checkpoint to {@code next}, with the writes. Under a pause they are dropped, since
   * what they were made from would be old by its end.
   *
   * @param onLanded runs once this attempt is known to have landed, which may be during a later
   *     call
   * @return what failed; null if the caller is to go on from {@link #checkpoint}
   */
  @Nullable RpcException commit(
      Checkpoint next, List<Write> writes, ByteString transaction, Runnable onLanded) {
    List<Write> all = new ArrayList<>(writes.size() + 1);
    all.add(next.update());
    all.addAll(writes);
    inDoubt.put(next.attempt(), onLanded);
    Optional<CommitResponse> response;
    try {
      response =
          checkpoint.isHeld()
              ? Optional.empty()
              : steering.unlessPaused(() -> rpc.commit(all, transaction));
    } catch (RpcException e) {
      if (!transaction.isEmpty()) {
        rpc.rollback(transaction);
      }
      if (hasMoved()) {
        return null;
      }
      if (!e.isTransient()) {
        inDoubt.remove(next.attempt());
      }
      return e;
    }
    if (response.isPresent()) {
      adopt(next.storedAt(response.get().getWriteResults(0).getUpdateTime()));
    } else {
      inDoubt.remove(next.attempt());
      if (!transaction.isEmpty()) {
        rpc.rollback(transaction);
      }
    }
    return null;
  }

  boolean isStillHeld() {
    hasMoved();
    return checkpoint.isHeld();
  }

  /** Reads the checkpoint, and goes on from there if an attempt has landed unseen. */
  boolean hasMoved() {
    Checkpoint stored = read(rpc, checkpoint.name(), owner);
    if (stored.version().equals(checkpoint.version())) {
      return false;
    }
    adopt(stored);
    return true;
  }

  /** Reads a checkpoint that must still be this runner's. */
  public static Checkpoint read(RpcClient rpc, String name, String owner) {
    Document stored =
        rpc.get(List.of(name), Checkpoint.FIELDS, ByteString.EMPTY, Long.MAX_VALUE).last();
    if (!Writes.exists(stored) || !Checkpoint.from(stored).runner().equals(owner)) {
      throw Engine.leaseLost();
    }
    return Checkpoint.from(stored);
  }

  private void adopt(Checkpoint stored) {
    Runnable onLanded = inDoubt.get(stored.attempt());
    checkpoint = stored;
    inDoubt.clear();
    if (onLanded != null) {
      onLanded.run();
    }
  }
}
