/** What keeps one credential from harming its provider or its tokens. Time is an argument. */
@NullMarked
package dev.belfry.dispatch.protection;

import org.jspecify.annotations.NullMarked;
