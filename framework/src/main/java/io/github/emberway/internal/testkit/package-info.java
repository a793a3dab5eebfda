/**
 * What only the JUnit extension needs of the core.
 *
 * <p>May use: value, settings, spec, rpc, report, command, admin, index, step, session, history,
 * version, discovery.
 */
@NullMarked
package io.github.emberway.internal.testkit;

import org.jspecify.annotations.NullMarked;
