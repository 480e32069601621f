package org.adderc.spark.train;

import org.adderc.ir.graph.Graph;

/**
 * A trained model, ready to be written.
 *
 * @param samples how many the data has to learn from
 */
public record TrainingResult(Graph graph, int epochs, long samples) {}
