package io.github.emberway.maven;

import io.github.emberway.Result;
import java.util.Map;
import org.apache.maven.plugins.annotations.Mojo;

/** Deletes the journals that applied migrations keep for undo. */
@Mojo(name = "prune", threadSafe = true)
public final class PruneMojo extends CommandMojo {
  @Override
  Result run(Map<String, String> settings) {
    return load(settings).prune();
  }
}
