package org.adderc.cli;

import com.google.gson.JsonObject;
import java.io.PrintWriter;
import java.util.List;
import org.adderc.console.Subcommand;
import org.adderc.console.output.Json;
import org.adderc.console.output.Report;
import org.adderc.console.output.Status;
import org.adderc.console.output.Table;
import org.adderc.engine.Devices;
import picocli.CommandLine.Command;

@Command(description = "List the devices, and say why any cannot be used.")
final class DevicesCommand extends Subcommand {
  @Override
  protected Report execute(Status status) {
    return new Survey(Devices.survey());
  }

  private record Survey(List<Devices.Availability> devices) implements Report {
    @Override
    public void print(PrintWriter out) {
      Table table = new Table().left("Device").left("Usable").left("Detail");
      for (Devices.Availability device : devices) {
        table.row(device.name(), device.usable() ? "yes" : "no", device.detail());
      }
      table.print(out);
    }

    @Override
    public JsonObject toJson() {
      JsonObject json = new JsonObject();
      json.add("devices", Json.array(devices, Survey::toJson));
      return json;
    }

    private static JsonObject toJson(Devices.Availability device) {
      JsonObject json = new JsonObject();
      json.addProperty("device", device.name());
      json.addProperty("usable", device.usable());
      json.addProperty("detail", device.detail());
      return json;
    }
  }
}
