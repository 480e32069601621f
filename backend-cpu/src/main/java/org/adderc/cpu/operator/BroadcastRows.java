package org.adderc.cpu.operator;

import java.util.Arrays;
import org.adderc.cpu.step.Scratch;
import org.adderc.ir.graph.Node;

/** Cuts a node's result into pieces, along each of which an operand either advances or repeats. */
final class BroadcastRows {
  private final Broadcast[] operands;
  private final int[] strides;
  private final int size;
  private final int rowLength;
  private final int piecesPerRow;

  BroadcastRows(Node node) {
    operands =
        node.operands().stream()
            .map(operand -> new Broadcast(operand.type().shape(), node.type().shape()))
            .toArray(Broadcast[]::new);
    strides = Arrays.stream(operands).mapToInt(operand -> operand.repeats() ? 0 : 1).toArray();
    size = (int) node.type().size();
    rowLength = Arrays.stream(operands).mapToInt(Broadcast::rowLength).min().orElseThrow();
    piecesPerRow = Math.ceilDiv(rowLength, Scratch.ROW);
  }

  /** The result's elements. */
  int size() {
    return size;
  }

  int pieces() {
    return size / rowLength * piecesPerRow;
  }

  /** Where a piece starts in the result. */
  int start(int piece) {
    return piece / piecesPerRow * rowLength + piece % piecesPerRow * Scratch.ROW;
  }

  int length(int piece) {
    return Math.min(Scratch.ROW, rowLength - piece % piecesPerRow * Scratch.ROW);
  }

  boolean continuesRow(int piece) {
    return piece % piecesPerRow > 0;
  }

  /** The element of an operand that goes with one of the result. */
  int source(int operand, int index) {
    return operands[operand].source(index);
  }

  /** 1 if an operand advances along a piece, and 0 if it repeats. */
  int stride(int operand) {
    return strides[operand];
  }
}
