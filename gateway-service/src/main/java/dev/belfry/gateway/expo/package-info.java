/** Expo's push API, so that a backend can move to Belfry by changing its base URL. */
@NullMarked
package dev.belfry.gateway.expo;

import org.jspecify.annotations.NullMarked;
