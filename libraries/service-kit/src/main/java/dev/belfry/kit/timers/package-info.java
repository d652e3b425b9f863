/** Waiting that is stored rather than slept: rows that any replica can claim when they fall due. */
@NullMarked
package dev.belfry.kit.timers;

import org.jspecify.annotations.NullMarked;
