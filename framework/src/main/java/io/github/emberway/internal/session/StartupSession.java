package io.github.emberway.internal.session;

import static java.util.Objects.requireNonNull;

import com.google.cloud.firestore.Firestore;
import com.google.common.base.Throwables;
import com.google.common.util.concurrent.Uninterruptibles;
import io.github.emberway.internal.discovery.Script;
import io.github.emberway.internal.history.History;
import io.github.emberway.internal.rpc.Target;
import io.github.emberway.internal.rpc.Threads;
import io.github.emberway.internal.settings.Settings;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.function.BiFunction;
import java.util.function.Supplier;

/**
 * Opens a session for the commands that run at every start of an application. They read the history
 * first, so that the files which it knows need not be parsed.
 */
public final class StartupSession {
  private StartupSession() {}

  public static <T> T run(Settings settings, BiFunction<Session, History.Contents, T> command) {
    Target target = Connection.announce(settings);
    // A client that is passed in can work during the search. Making one waits until the search has
    // found nothing wrong, because that looks for credentials or creates an embedded file.
    Firestore given = settings.client();
    History opened = given == null ? null : History.of(given, settings.history());
    Supplier<History.Contents> early = opened == null ? null : startReading(opened);
    List<Script> scripts = MigrationCatalog.discover(settings);
    return Session.connect(
        settings,
        target,
        MigrationCatalog.none(settings),
        session -> {
          // The client that made the first call is kept: it has learnt that the database answers.
          History history = opened == null ? session.history() : opened;
          History.Contents contents = early == null ? history.read() : early.get();
          MigrationCatalog catalog = MigrationCatalog.of(settings, scripts, contents.records());
          return command.apply(
              new Session(
                  settings, session.target(), catalog, session.client(), history, session.runner()),
              contents);
        });
  }

  private static Supplier<History.Contents> startReading(History history) {
    FutureTask<History.Contents> read = new FutureTask<>(history::read);
    Threads.named("history").newThread(read).start();
    return () -> {
      try {
        return Uninterruptibles.getUninterruptibly(read);
      } catch (ExecutionException e) {
        Throwables.throwIfUnchecked(requireNonNull(e.getCause()));
        throw new IllegalStateException(e);
      }
    };
  }
}
