// In place of fly_command.cpp, in a build without the link.

#include "commands.hpp"
#include "swarmplan/model/error.hpp"

namespace swarmplan::cli {

void run(const FlyArguments& /*arguments*/) {
  throw InputError(
      "this swarmplan was built without MAVLink; configure it with -DSWARMPLAN_LINK=ON");
}

}  // namespace swarmplan::cli
