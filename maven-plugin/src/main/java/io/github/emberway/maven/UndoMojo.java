package io.github.emberway.maven;

import org.apache.maven.plugins.annotations.Mojo;

/** Reverts the newest migration, or all above target. */
@Mojo(name = "undo", threadSafe = true)
public final class UndoMojo extends CommandMojo {}
