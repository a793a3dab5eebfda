package io.github.emberway.internal.session;

import io.github.emberway.EmberwayException;
import io.github.emberway.ErrorCode;
import io.github.emberway.internal.rpc.RpcException;
import io.github.emberway.internal.rpc.Target;
import io.github.emberway.internal.settings.Setting;
import io.github.emberway.internal.settings.Settings;
import java.util.function.Function;

/** Opens a session for the commands that steer another runner. They read no files. */
public final class SteeringSession {
  private SteeringSession() {}

  /**
   * An embedded file is open in one place at a time, so waiting for it would be waiting for the run
   * to end.
   */
  public static <T> T run(Settings settings, String verb, Function<Session, T> command) {
    Target target = Connection.announce(settings);
    Connection opened;
    try {
      opened = Connection.open(settings.with(Setting.LOCK_WAIT, "0s"), target);
    } catch (EmberwayException e) {
      throw e.code() != ErrorCode.LOCK_TIMEOUT
          ? e
          : new EmberwayException(
              ErrorCode.INVALID_SETTING,
              verb
                  + " cannot reach a run on an embedded file, which only one process can have open."
                  + " Stop that run with Ctrl-C, which loses nothing, or try "
                  + verb
                  + " on an emulator.",
              e);
    }
    try (Connection connection = opened) {
      return command.apply(
          Session.over(connection, settings, target, MigrationCatalog.none(settings)));
    } catch (RpcException e) {
      throw e.explain(target.toString());
    }
  }
}
