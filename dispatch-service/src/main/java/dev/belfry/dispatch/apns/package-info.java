/** Apple's push service, through pushy. */
@NullMarked
package dev.belfry.dispatch.apns;

import org.jspecify.annotations.NullMarked;
