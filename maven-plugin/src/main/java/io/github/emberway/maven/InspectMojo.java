package io.github.emberway.maven;

import org.apache.maven.plugins.annotations.Execute;
import org.apache.maven.plugins.annotations.LifecyclePhase;
import org.apache.maven.plugins.annotations.Mojo;
import org.apache.maven.plugins.annotations.ResolutionScope;

/**
 * Compares the database's indexes with those that the migrations declare. Compiles the project
 * first.
 */
@Mojo(
    name = "inspect",
    threadSafe = true,
    requiresDependencyResolution = ResolutionScope.COMPILE_PLUS_RUNTIME)
@Execute(phase = LifecyclePhase.PROCESS_CLASSES, lifecycle = "fresh-migrations")
public final class InspectMojo extends CommandMojo {}
