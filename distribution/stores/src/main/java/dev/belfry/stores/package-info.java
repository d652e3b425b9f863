/** Real Kafka, PostgreSQL and Redis on loopback, with their data in one folder. */
@NullMarked
package dev.belfry.stores;

import org.jspecify.annotations.NullMarked;
