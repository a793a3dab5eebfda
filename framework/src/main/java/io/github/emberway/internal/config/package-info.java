/**
 * What lies in a project's folder beside its migrations: emberway.yaml, and the files of the
 * Firebase CLI.
 *
 * <p>May use: text, settings, yaml.
 */
@NullMarked
package io.github.emberway.internal.config;

import org.jspecify.annotations.NullMarked;
