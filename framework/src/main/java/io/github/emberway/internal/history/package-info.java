/** The records of migrations, the lease, and the states that follow from files and records. */
@NullMarked
package io.github.emberway.internal.history;

import org.jspecify.annotations.NullMarked;
