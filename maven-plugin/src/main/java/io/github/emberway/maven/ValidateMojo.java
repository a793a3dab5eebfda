package io.github.emberway.maven;

import org.apache.maven.plugins.annotations.Execute;
import org.apache.maven.plugins.annotations.LifecyclePhase;
import org.apache.maven.plugins.annotations.Mojo;
import org.apache.maven.plugins.annotations.ResolutionScope;

/** Checks the files against the history, or alone with offline. Compiles the project first. */
@Mojo(
    name = "validate",
    threadSafe = true,
    requiresDependencyResolution = ResolutionScope.COMPILE_PLUS_RUNTIME)
@Execute(phase = LifecyclePhase.PROCESS_CLASSES, lifecycle = "fresh-migrations")
public final class ValidateMojo extends CommandMojo {}
