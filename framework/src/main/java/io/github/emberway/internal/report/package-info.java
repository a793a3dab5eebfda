/**
 * What all reports are made of, and the results of the simpler verbs.
 *
 * <p>May use: rpc, steering, text, value.
 */
@NullMarked
package io.github.emberway.internal.report;

import org.jspecify.annotations.NullMarked;
