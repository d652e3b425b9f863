/** Makes the keys that identify an app to Web Push services. */
@NullMarked
package dev.belfry.standalone.vapid;

import org.jspecify.annotations.NullMarked;
