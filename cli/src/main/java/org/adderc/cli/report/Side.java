package org.adderc.cli.report;

import java.util.OptionalDouble;
import org.adderc.ir.analysis.OperationCount;
import org.adderc.ir.graph.Graph;

/**
 * One of the two models that a report compares.
 *
 * @param label what the page calls it
 * @param graph simplified, with any quantized weights as floats
 * @param operations for one sample
 * @param terms the mean of its adder layers, or 0
 * @param bytes of its file, with any external data
 * @param millis the median time of one batch
 */
record Side(
    String label,
    Graph graph,
    OptionalDouble accuracy,
    OperationCount operations,
    double terms,
    long bytes,
    double millis) {}
