/**
 * Raw calls on an SDK client's own channel, with their errors, retries, threads and ways to stop.
 *
 * <p>May use: text, value, admin, index.
 */
@NullMarked
package io.github.emberway.internal.rpc;

import org.jspecify.annotations.NullMarked;
