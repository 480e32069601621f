package org.adderc.cpu.plan;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import org.adderc.core.ElementType;
import org.adderc.core.Tensor;
import org.adderc.cpu.kernel.Aligned;
import org.adderc.cpu.plan.Place.Region;
import org.adderc.cpu.plan.Place.Slot;
import org.adderc.cpu.step.Frame;
import org.adderc.cpu.step.Storage;
import org.adderc.ir.graph.Constant;
import org.adderc.ir.graph.Graph;
import org.adderc.ir.graph.Node;
import org.adderc.ir.graph.Value;
import org.adderc.ir.type.TensorType;

/** Gives each value a place, and takes it back after the value's last reader. */
final class Memory {
  private final Graph graph;
  private final Storages storages;
  private final Concats concats;
  private final Arena arena = new Arena();
  private final Map<Value, Place> places = new HashMap<>();

  /** By identity, since a region that is reused equals the one before it. */
  private final IdentityHashMap<Place, Integer> readersLeft = new IdentityHashMap<>();

  /** For a part of a concat, the region that is released in its stead, and counts its readers. */
  private final IdentityHashMap<Place, Place> wholes = new IdentityHashMap<>();

  private final List<Supplier<Tensor>> slots = new ArrayList<>();
  private final Map<Region, Tensor> constants = new HashMap<>();

  Memory(Storages storages) {
    this.graph = storages.graph();
    this.storages = storages;
    this.concats = new Concats(storages);
  }

  /** The place of a constant, or of a value that has been given one. */
  Place of(Value value) {
    if (value instanceof Constant constant) {
      return places.computeIfAbsent(constant, _ -> keep(constant.tensor()));
    }
    return Objects.requireNonNull(places.get(value), value::name);
  }

  /** Where a float32 value starts in the arena. */
  int start(Value value) {
    return ((Region) of(value)).start();
  }

  /** A concat has its place from when the first of its parts needs one. */
  Place allocate(Value value) {
    if (places.containsKey(value)) {
      return of(value);
    }
    if (storages.of(value) instanceof Storage.Typed) {
      return assign(value, newSlot(value.type()));
    }
    Concats.Part part = concats.partOf(value).orElse(null);
    if (part == null) {
      return assign(value, arena.allocate(storages.size(value)));
    }
    Region whole = (Region) allocate(part.whole());
    Region region = new Region(whole.start() + part.offset(), storages.size(value));
    wholes.put(region, wholeOf(whole));
    return assign(value, region);
  }

  private Place wholeOf(Place place) {
    return wholes.getOrDefault(place, place);
  }

  /** Notes that a value is never written, since its readers have it in another form. */
  void omit(Value value) {
    assign(value, new Region(0, 0));
  }

  /** Allocates a value that lies in the arena, and returns its start. */
  int allocateFloats(Value value) {
    return ((Region) allocate(value)).start();
  }

  /** Lets a view share its operand's place. */
  void alias(Node view) {
    assign(view, of(view.operand(0)));
  }

  /** Gives a result its operand's place if it is that place's last reader, or else a new one. */
  int overwriteOrAllocate(Node result, Value operand) {
    Region region = (Region) of(operand);
    if (constants.containsKey(region)
        || concats.partOf(result).isPresent()
        || readersLeft.getOrDefault(region, 0) != 1) {
      return allocateFloats(result);
    }
    assign(result, region);
    return region.start();
  }

  private Place assign(Value value, Place place) {
    int readers = graph.users(value).size() + (graph.isOutput(value) ? 1 : 0);
    places.put(value, place);
    readersLeft.merge(wholeOf(place), readers, Integer::sum);
    return place;
  }

  /** Notes that one reader of a value has run. */
  void markRead(Value value) {
    if (!(value instanceof Constant)
        && wholeOf(of(value)) instanceof Region region
        && readersLeft.merge(region, -1, Integer::sum) == 0
        && !constants.containsKey(region)) {
      arena.release(region);
    }
  }

  /** Space between the steps of one node. */
  Region borrow(int size) {
    return arena.allocate(size);
  }

  void giveBack(Region region) {
    arena.release(region);
  }

  Slot newSlot(TensorType type) {
    slots.add(() -> Tensor.zeros(type.element(), type.shape()));
    return new Slot(slots.size() - 1);
  }

  /** A slot that holds the same tensor in every frame. */
  Slot sharedSlot(Tensor tensor) {
    slots.add(() -> tensor);
    return new Slot(slots.size() - 1);
  }

  private Place keep(Tensor tensor) {
    if (tensor.type() != ElementType.FLOAT32) {
      return sharedSlot(tensor);
    }
    Region region = arena.allocateUntouched(tensor.size());
    constants.put(region, tensor);
    return region;
  }

  /** Makes frames of the finished layout, without holding on to the graph. */
  Supplier<Frame> frames() {
    int size = arena.size();
    List<Supplier<Tensor>> tensors = List.copyOf(slots);
    Map<Region, Tensor> initial = Map.copyOf(constants);
    return () -> {
      Frame frame =
          new Frame(
              Aligned.floats(size), tensors.stream().map(Supplier::get).toArray(Tensor[]::new));
      initial.forEach((region, tensor) -> region.write(frame, tensor, 0));
      return frame;
    };
  }
}
