// A ROS 1 node round the Commander. All that is ROS is in this file.
// Usage: 08_ros_node PROBLEM.json
//   in:  drone_K/pose     geometry_msgs/PoseStamped, in the problem's metres; z is above the pad
//        drone_K/battery  sensor_msgs/BatteryState
//        drone_K/lost     std_msgs/Empty
//   out: drone_K/path     nav_msgs/Path, latched; the drone lands at its last pose

#include <geometry_msgs/PoseStamped.h>
#include <nav_msgs/Path.h>
#include <ros/ros.h>
#include <sensor_msgs/BatteryState.h>
#include <std_msgs/Empty.h>

#include <swarmplan/io/problem_file.hpp>
#include <swarmplan/mission/commander.hpp>

namespace {

using namespace swarmplan;

/// ROS 1 messages ask their allocator for `rebind`, which C++20 took out of the standard one.
template <class T = void>
struct Allocator : std::allocator<T> {
  using std::allocator<T>::allocator;
  template <class Other>
  struct rebind {  // NOLINT(readability-identifier-naming)
    using other = Allocator<Other>;
  };
};
using Pose = geometry_msgs::PoseStamped_<Allocator<>>;
using BatteryState = sensor_msgs::BatteryState_<Allocator<>>;
using Empty = std_msgs::Empty_<Allocator<>>;
using Path = nav_msgs::Path_<Allocator<>>;

class PlannerNode {
 public:
  explicit PlannerNode(const PointProblem& problem)
      : commander_(problem, search(problem, {.time_limit_s = 0.5})),
        batteries_(problem.fleet.size()) {
    for (std::size_t drone = 0; drone < problem.fleet.size(); ++drone) {
      const std::string prefix = fmt::format("drone_{}/", drone);
      listen<Pose>(prefix + "pose", [this, drone](const auto& pose) { on_pose(drone, *pose); });
      listen<BatteryState>(prefix + "battery",
                           [this, drone](const auto& battery) { on_battery(drone, *battery); });
      listen<Empty>(prefix + "lost", [this, drone](const auto&) { commander_.lose(drone); });
      paths_.push_back(node_.advertise<Path>(prefix + "path", 1, true));
      publish(drone);
    }
  }

  void run() {
    for (ros::Rate rate(5); ros::ok(); rate.sleep()) {
      ros::spinOnce();
      for (const std::size_t drone : commander_.update(ros::Time::now().toSec())) {
        publish(drone);
      }
    }
  }

 private:
  struct Battery {
    double time_s = 0;
    double share = 0;
  };

  template <class Message>
  void listen(const std::string& topic,
              const boost::function<void(const typename Message::ConstPtr&)>& callback) {
    subscriptions_.push_back(node_.subscribe<Message>(topic, 20, callback));
  }

  void on_battery(std::size_t drone, const BatteryState& battery) {
    if (battery.header.stamp.toSec() >= batteries_[drone].time_s) {
      batteries_[drone] = {std::min(battery.header.stamp, ros::Time::now()).toSec(),
                           battery.percentage};
    }
  }

  void on_pose(std::size_t drone, const Pose& pose) {
    const auto& at = pose.pose.position;
    const double now_s = ros::Time::now().toSec();
    if (now_s - batteries_[drone].time_s > CommanderOptions{}.max_age_s || std::isnan(at.z)) {
      fmt::print(stderr, "drone {}: telemetry ignored: no height, or no recent battery state\n",
                 drone);
    } else if (const auto reason = commander_.report({.drone = drone,
                                                      .time_s = pose.header.stamp.toSec(),
                                                      .position = {at.x, at.y},
                                                      .battery = batteries_[drone].share,
                                                      .airborne = at.z > 1},
                                                     now_s)) {
      fmt::print(stderr, "drone {}: telemetry ignored: {}\n", drone, *reason);
    }
  }

  void publish(std::size_t drone) {
    const PointProblem& problem = commander_.problem();
    Path path;
    path.header.stamp = ros::Time::now();
    path.header.frame_id = "map";
    for (const NodeId node : commander_.path(drone)) {
      Pose& pose = path.poses.emplace_back();
      pose.header = path.header;
      pose.pose.position.x = problem.graph.position(node).x();
      pose.pose.position.y = problem.graph.position(node).y();
      pose.pose.position.z = problem.fleet[drone].altitude_m;
      pose.pose.orientation.w = 1;
    }
    paths_[drone].publish(path);
  }

  Commander commander_;
  std::vector<Battery> batteries_;
  ros::NodeHandle node_;
  std::vector<ros::Subscriber> subscriptions_;
  std::vector<ros::Publisher> paths_;
};

}  // namespace

int main(int argc, char** argv) try {
  ros::init(argc, argv, "swarmplan");
  if (argc != 2) {
    throw InputError("usage: 08_ros_node PROBLEM.json");
  }
  PlannerNode(io::read_point_problem(argv[1])).run();
} catch (const std::exception& error) {
  fmt::print(stderr, "{}\n", error.what());
  return 2;
}
