/** One-click unsubscribe from email (RFC 8058). */
@NullMarked
package dev.belfry.preference.unsubscribe;

import org.jspecify.annotations.NullMarked;
