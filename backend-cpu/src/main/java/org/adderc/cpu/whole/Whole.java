package org.adderc.cpu.whole;

import org.adderc.ir.graph.Value;

/** A float32 value whose elements are whole numbers within bounds. */
record Whole(Value floats, Bounds bounds) {}
