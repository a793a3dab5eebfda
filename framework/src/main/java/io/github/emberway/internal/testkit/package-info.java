/**
 * What the JUnit extension needs of the core, beside the front ends' package.
 *
 * <p>May use: value, settings, spec, rpc, plan, command.
 */
@NullMarked
package io.github.emberway.internal.testkit;

import org.jspecify.annotations.NullMarked;
