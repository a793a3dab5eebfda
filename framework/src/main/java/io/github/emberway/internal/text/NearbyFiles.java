package io.github.emberway.internal.text;

import java.io.IOException;
import java.io.InputStream;

/** Opens the files that a migration names, by their paths from its own folder. */
public interface NearbyFiles {
  NearbyFiles NONE =
      path -> {
        throw new IOException("there is no folder here");
      };

  /** A failure's message is a clause for the user. */
  InputStream open(String path) throws IOException;
}
