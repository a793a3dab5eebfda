package io.github.emberway.maven;

import org.apache.maven.plugins.annotations.Mojo;

/** Ends a pause, so that the runners go on. */
@Mojo(name = "resume", threadSafe = true)
public final class ResumeMojo extends CommandMojo {}
