package dev.belfry.token.files;

import dev.belfry.contract.WireName;

/** The forms in which devices are imported and exported. */
public enum FileFormat implements WireName {
  CSV,
  JSONL
}
