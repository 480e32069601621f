package org.adderc.ir.kernel.layer;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.adderc.ir.kernel.Array;
import org.adderc.ir.kernel.Code;
import org.adderc.ir.kernel.Expr;
import org.adderc.ir.kernel.Expr.Variable;
import org.adderc.ir.kernel.Target;
import org.adderc.ir.op.Window;

/**
 * A layer tiled as a matrix product is. A work-group copies a slab of filters and of patches to
 * local memory, gathering the patches straight from the input, and each work-item then compares a
 * few rows with a few columns. Neighbouring work-items read and write neighbouring addresses.
 */
final class TiledLayer {
  private final LayerShape shape;
  private final Tile tile;
  private final Metric metric;
  private final Code code;
  private final LayerArrays arrays;
  private final boolean isForCpu;
  private final int rowTiles;
  private final int columnTiles;
  private final int paddedDepth;

  /** The window of the one column that a work-item copies. */
  private record Patch(Expr start, Expr top, Expr left) {}

  TiledLayer(LayerShape shape, Tile tile, Target target) {
    this.shape = shape;
    this.tile = tile;
    metric = Metric.of(shape.op().layer());
    code = new Code(target);
    arrays = new LayerArrays(code, shape.op());
    isForCpu = target.style() == Target.Style.CPU;
    rowTiles = Math.ceilDiv(shape.groupFilters(), tile.rows());
    columnTiles = Math.ceilDiv(shape.columns(), tile.columns());
    paddedDepth = Math.ceilDiv(shape.depth(), tile.depth()) * tile.depth();
  }

  LayerKernel write() {
    Array filters = code.local("filters", metric.stored().loaded(), tile.depth() * tile.rows());
    Array patches = code.local("patches", metric.stored().loaded(), tile.depth() * tile.columns());
    Expr item = code.let("item", Expr.Id.LOCAL);
    Expr block = code.let("block", Expr.Id.GROUP.over(columnTiles));
    Expr group = code.let("group", shape.groups() == 1 ? Expr.of(0) : block.over(rowTiles));
    Expr firstColumn =
        code.let("firstColumn", Expr.Id.GROUP.modulo(columnTiles).times(tile.columns()));
    Expr ownRow = code.let("ownRow", item.over(tile.across()).times(tile.itemRows()));
    Expr ownColumn = code.let("ownColumn", item.modulo(tile.across()));
    Patch patch = locate(group, firstColumn.plus(item.modulo(tile.columns())));
    List<Variable> sums = declareSums();
    Consumer<Expr> summation =
        term ->
            code.loop(
                "slab",
                Expr.of(paddedDepth),
                tile.depth(),
                slab -> {
                  Expr line = block.times(shape.terms()).plus(term).times(paddedDepth).plus(slab);
                  copyFilters(filters, item, line.times(tile.rows()));
                  copyPatches(patches, item, slab, patch);
                  code.barrier();
                  forEachStep(
                      ownColumn, k -> compare(sums, filters, patches, k, ownRow, ownColumn));
                  code.barrier();
                });
    List<Expr> totals = TermLoop.write(code, shape.op().layer(), sums, summation);
    code.comment("Finish each sum and store it.");
    Expr firstRow = code.let("firstRow", block.modulo(rowTiles).times(tile.rows()).plus(ownRow));
    store(totals, group, firstRow, firstColumn.plus(ownColumn));

    int groups = shape.groups() * rowTiles * columnTiles;
    return new LayerKernel(
        code.finish(metric.kind(), summary(), tile.groupSize(), groups),
        new Packing(shape.groups(), tile.rows(), shape.terms(), paddedDepth, metric.padding()));
  }

  private String summary() {
    return "%s, %s: %s filters by %s positions per work-group."
        .formatted(metric.title(), shape.text(), tile.rows(), tile.columns());
  }

  private Patch locate(Expr group, Expr wanted) {
    code.comment("The position whose patch this work-item copies.");
    // A column past the end repeats the last one, and is never stored.
    Expr last = Expr.of(shape.columns() - 1);
    Expr copied =
        code.let("copied", hasSpareColumns() ? Expr.Function.MIN.of(wanted, last) : wanted);
    Expr top = code.let("top", shape.vertical().origin(copied.over(shape.horizontal().output())));
    Expr left = code.let("left", shape.horizontal().origin(copied));
    Expr channel =
        sampleOf(copied).times(shape.channels()).plus(group.times(shape.groupChannels()));
    return new Patch(code.let("start", channel.times(shape.plane().inputs())), top, left);
  }

  private List<Variable> declareSums() {
    code.comment("One sum for each of this work-item's filters and positions.");
    List<Variable> sums = new ArrayList<>();
    for (int column = 0; column < tile.itemColumns(); column++) {
      for (int row = 0; row < tile.itemRows(); row++) {
        sums.add(code.variable("sum" + row + "_" + column, metric.zero()));
      }
    }
    return sums;
  }

  private <T> T at(List<T> sums, int row, int column) {
    return sums.get(column * tile.itemRows() + row);
  }

  private void copyFilters(Array filters, Expr item, Expr first) {
    code.comment("Copy a slab of the filters, and of the patches, to local memory.");
    code.loop(
        "next",
        Expr.of(tile.depth() * tile.rows()),
        tile.groupSize(),
        next -> code.store(filters, next.plus(item), arrays.weight(first.plus(next).plus(item))));
  }

  private void copyPatches(Array patches, Expr item, Expr slab, Patch patch) {
    int linesAtOnce = tile.groupSize() / tile.columns();
    Expr ownLine = linesAtOnce == 1 ? Expr.of(0) : item.over(tile.columns());
    code.loop(
        "line",
        Expr.of(tile.depth()),
        linesAtOnce,
        line -> {
          Expr input = input(code.let("depth", slab.plus(line).plus(ownLine)), patch);
          code.store(patches, line.times(tile.columns()).plus(item), input);
        });
  }

  private Expr input(Expr depth, Patch patch) {
    Window.Axis vertical = shape.vertical().axis();
    Window.Axis horizontal = shape.horizontal().axis();
    Expr dy = depth.over(horizontal.kernel()).modulo(vertical.kernel()).times(vertical.dilation());
    Expr dx = depth.modulo(horizontal.kernel()).times(horizontal.dilation());
    Expr row = code.let("row", patch.top().plus(dy));
    Expr column = code.let("column", patch.left().plus(dx));
    List<Expr> margins = new ArrayList<>(shape.plane().margins(row, column));
    if (paddedDepth > shape.depth()) {
      margins.add(Expr.of(shape.depth() - 1).minus(depth));
    }
    Expr plane = patch.start().plus(depth.over(shape.taps()).times(shape.plane().inputs()));
    return arrays.input(plane.plus(row.times(shape.horizontal().input())).plus(column), margins);
  }

  /**
   * PoCL puts a barrier into a loop whose bound all work-items share, and then keeps the sums in
   * memory. A bound that names the work-item, for the same trips, makes it twice as fast.
   */
  private void forEachStep(Expr ownColumn, Consumer<Expr> step) {
    if (isForCpu) {
      Expr end = Expr.of(tile.depth() * tile.columns()).minus(ownColumn);
      code.loop(
          "offset", end, tile.columns(), at -> step.accept(code.let("k", at.over(tile.columns()))));
    } else {
      code.loop("k", Expr.of(tile.depth()), step);
    }
  }

  private void compare(
      List<Variable> sums, Array filters, Array patches, Expr k, Expr ownRow, Expr ownColumn) {
    Expr[] weights = new Expr[tile.itemRows()];
    for (int row = 0; row < weights.length; row++) {
      weights[row] = code.let("w" + row, filters.at(k.times(tile.rows()).plus(ownRow).plus(row)));
    }
    for (int column = 0; column < tile.itemColumns(); column++) {
      Expr index = k.times(tile.columns()).plus(ownColumn).plus(column * tile.across());
      Expr input = code.let("x" + column, patches.at(index));
      for (int row = 0; row < weights.length; row++) {
        code.add(at(sums, row, column), metric.term(input, weights[row]));
      }
    }
  }

  private void store(List<Expr> sums, Expr group, Expr firstRow, Expr firstColumn) {
    Expr firstFilter = code.let("firstFilter", group.times(shape.groupFilters()).plus(firstRow));
    Variable result = code.variable("result", Expr.real(0));
    for (int index = 0; index < tile.itemColumns(); index++) {
      int column = index;
      Expr position = code.let("position" + column, firstColumn.plus(column * tile.across()));
      Runnable body = () -> storeColumn(sums, column, result, firstRow, firstFilter, position);
      guarded(hasSpareColumns(), position, shape.columns(), body);
    }
  }

  private void storeColumn(
      List<Expr> sums, int column, Variable result, Expr firstRow, Expr filter, Expr position) {
    int plane = shape.plane().outputs();
    Expr start = sampleOf(position).times(shape.filters()).plus(filter).times(plane);
    Expr target = code.let("target" + column, start.plus(position.modulo(plane)));
    boolean hasSpareRows = shape.groupFilters() % tile.rows() != 0;
    for (int index = 0; index < tile.itemRows(); index++) {
      int row = index;
      Runnable body =
          () ->
              arrays.store(
                  result, at(sums, row, column), filter.plus(row), target.plus(row * plane));
      guarded(hasSpareRows, firstRow.plus(row), shape.groupFilters(), body);
    }
  }

  private void guarded(boolean needed, Expr index, int end, Runnable body) {
    if (needed) {
      code.when(index.isBelow(Expr.of(end)), body);
    } else {
      body.run();
    }
  }

  private Expr sampleOf(Expr column) {
    return shape.batch() == 1 ? Expr.of(0) : column.over(shape.plane().outputs());
  }

  private boolean hasSpareColumns() {
    return shape.columns() % tile.columns() != 0;
  }
}
