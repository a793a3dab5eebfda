package io.github.emberway.maven;

import org.apache.maven.plugins.annotations.Mojo;

/** Sets maxWritesPerSecond for the run under way, up or down. */
@Mojo(name = "throttle", threadSafe = true)
public final class ThrottleMojo extends CommandMojo {}
