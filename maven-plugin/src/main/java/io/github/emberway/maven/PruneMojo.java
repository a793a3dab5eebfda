package io.github.emberway.maven;

import org.apache.maven.plugins.annotations.Mojo;

/** Deletes the journals that applied migrations keep for undo. */
@Mojo(name = "prune", threadSafe = true)
public final class PruneMojo extends CommandMojo {}
