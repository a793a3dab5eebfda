/** What a dry run finds: the effect of each step, gathered in bounded memory. */
@NullMarked
package io.github.emberway.internal.plan;

import org.jspecify.annotations.NullMarked;
