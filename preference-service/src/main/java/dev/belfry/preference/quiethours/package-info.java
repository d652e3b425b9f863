/** The times of the week at which a user is not to be disturbed. */
@NullMarked
package dev.belfry.preference.quiethours;

import org.jspecify.annotations.NullMarked;
