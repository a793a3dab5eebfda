package io.github.emberway.internal.migration;

import com.google.common.base.Throwables;
import io.github.emberway.BatchInfo;
import io.github.emberway.EmberwayException;
import io.github.emberway.ErrorCode;
import io.github.emberway.MigrationInfo;
import io.github.emberway.MigrationListener;
import io.github.emberway.internal.engine.Batch;
import io.github.emberway.internal.engine.BatchHooks;
import io.github.emberway.internal.settings.Setting;
import io.github.emberway.internal.settings.Settings;
import io.github.emberway.internal.text.LoggerNames;
import io.github.emberway.internal.text.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Tells the user's listeners, and turns what they throw into a clear error. */
public final class ListenerCalls {
  private static final Logger LOG = LoggerFactory.getLogger(LoggerNames.EMBERWAY);

  private record Progress(
      MigrationInfo migration,
      int step,
      long index,
      long documentsRead,
      long documentsWritten,
      long documentsSkipped)
      implements BatchInfo {}

  private final List<MigrationListener> listeners = new ArrayList<>();

  /** A plan tells no one, since a listener is there for its side effects. */
  public ListenerCalls(Settings settings) {
    if (!settings.flag(Setting.DRY_RUN)) {
      listeners.addAll(settings.listeners());
      for (String name : settings.list(Setting.LISTENERS)) {
        listeners.add(create(name, settings.loader()));
      }
    }
  }

  public void tell(Consumer<MigrationListener> event) {
    for (MigrationListener listener : listeners) {
      try {
        event.accept(listener);
      } catch (RuntimeException e) {
        throw new EmberwayException(
            ErrorCode.CALLBACK_FAILED,
            Text.safe("The listener " + listener.getClass().getName() + " threw " + e)
                + ". What was done stays done; run migrate again to carry on.",
            e);
      }
    }
  }

  /** A listener that throws here must not hide the error that it was told of. */
  public void failed(EmberwayException error) {
    for (MigrationListener listener : listeners) {
      try {
        listener.onError(error);
      } catch (RuntimeException e) {
        LOG.warn(
            "The listener {} threw {} in onError.",
            listener.getClass().getName(),
            e.getClass().getName());
      }
    }
  }

  BatchHooks forStep(MigrationInfo migration, int step) {
    BiFunction<Batch, Long, BatchInfo> info =
        (batch, index) ->
            new Progress(
                migration,
                step,
                index,
                batch.counts().read(),
                batch.counts().written(),
                batch.counts().skipped());
    return new BatchHooks() {
      @Override
      public void before(Batch batch, long index) {
        tell(listener -> listener.beforeBatch(info.apply(batch, index)));
      }

      @Override
      public boolean after(Batch batch, long index) {
        tell(listener -> listener.afterBatch(info.apply(batch, index)));
        return true;
      }
    };
  }

  private static MigrationListener create(String name, @Nullable ClassLoader loader) {
    try {
      return Class.forName(name, true, loader)
          .asSubclass(MigrationListener.class)
          .getConstructor()
          .newInstance();
    } catch (ReflectiveOperationException | ClassCastException | LinkageError e) {
      throw new EmberwayException(
          ErrorCode.INVALID_SETTING,
          Text.safe("The listener " + name + " cannot be created (" + Throwables.getRootCause(e))
              + "). It must be a public class on the classpath that implements MigrationListener"
              + " and has a constructor with no arguments.",
          e);
    }
  }
}
