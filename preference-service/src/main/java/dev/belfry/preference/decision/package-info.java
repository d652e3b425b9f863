/** The rules, as a pure function from what is known of one recipient to what is to happen. */
@NullMarked
package dev.belfry.preference.decision;

import org.jspecify.annotations.NullMarked;
