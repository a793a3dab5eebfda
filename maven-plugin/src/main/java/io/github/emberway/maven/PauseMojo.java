package io.github.emberway.maven;

import org.apache.maven.plugins.annotations.Mojo;

/** Holds every runner between two commits, until resume. */
@Mojo(name = "pause", threadSafe = true)
public final class PauseMojo extends CommandMojo {}
