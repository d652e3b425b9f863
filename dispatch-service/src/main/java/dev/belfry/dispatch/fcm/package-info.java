/** Firebase Cloud Messaging's HTTP v1 API. */
@NullMarked
package dev.belfry.dispatch.fcm;

import org.jspecify.annotations.NullMarked;
