/**
 * Carries out the steps about indexes: sends each change, and waits for its build.
 *
 * <p>May use: text, value, index, admin, step, rpc, progress.
 */
@NullMarked
package io.github.emberway.internal.indexrun;

import org.jspecify.annotations.NullMarked;
