/** What each user has chosen, and the API through which they choose. */
@NullMarked
package dev.belfry.preference.choices;

import org.jspecify.annotations.NullMarked;
