package io.github.emberway.maven;

import org.apache.maven.plugins.annotations.Execute;
import org.apache.maven.plugins.annotations.LifecyclePhase;
import org.apache.maven.plugins.annotations.Mojo;
import org.apache.maven.plugins.annotations.ResolutionScope;

/** Checks the database, the credentials and the project's classpath. Compiles the project first. */
@Mojo(
    name = "doctor",
    threadSafe = true,
    requiresDependencyResolution = ResolutionScope.COMPILE_PLUS_RUNTIME)
@Execute(phase = LifecyclePhase.PROCESS_CLASSES, lifecycle = "fresh-migrations")
public final class DoctorMojo extends CommandMojo {}
