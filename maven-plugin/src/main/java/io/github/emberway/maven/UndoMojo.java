package io.github.emberway.maven;

import io.github.emberway.Result;
import java.util.Map;
import org.apache.maven.plugins.annotations.Mojo;

/** Reverts the newest migration, or all above target. */
@Mojo(name = "undo", threadSafe = true)
public final class UndoMojo extends CommandMojo {
  @Override
  Result run(Map<String, String> settings) {
    return load(settings).undo();
  }
}
