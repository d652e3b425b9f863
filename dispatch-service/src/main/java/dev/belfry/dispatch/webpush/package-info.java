/** Web Push: VAPID (RFC 8292), encryption (RFC 8291), and delivery to a browser's push service. */
@NullMarked
package dev.belfry.dispatch.webpush;

import org.jspecify.annotations.NullMarked;
