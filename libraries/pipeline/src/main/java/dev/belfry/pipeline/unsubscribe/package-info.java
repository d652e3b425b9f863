/** The signed links that dispatch puts in email and the preference service honours. */
@NullMarked
package dev.belfry.pipeline.unsubscribe;

import org.jspecify.annotations.NullMarked;
