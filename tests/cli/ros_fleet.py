"""Plays three drones to the ROS node, and prints the paths that it gets at three moments."""

import json
import time

import rospy
from geometry_msgs.msg import PoseStamped
from nav_msgs.msg import Path
from sensor_msgs.msg import BatteryState

paths = [[], [], []]


def on_path(path, drone):
    paths[drone] = [[pose.pose.position.x, pose.pose.position.y] for pose in path.poses]


def wait_until(condition, act=lambda: None):
    for _ in range(300):
        act()
        time.sleep(0.1)
        if condition():
            return
    raise TimeoutError


def report(x, share):
    battery, pose = BatteryState(percentage=share), PoseStamped()
    battery.header.stamp = pose.header.stamp = rospy.Time.now()
    pose.pose.position.x, pose.pose.position.z = x, 30
    batteries.publish(battery)
    time.sleep(0.25)
    poses.publish(pose)


rospy.init_node("fleet", disable_rosout=True)
poses = rospy.Publisher("drone_0/pose", PoseStamped, queue_size=5)
batteries = rospy.Publisher("drone_0/battery", BatteryState, queue_size=5)
for index in range(3):
    rospy.Subscriber(f"drone_{index}/path", Path, on_path, index)
wait_until(lambda: all(paths) and poses.get_num_connections() and batteries.get_num_connections())
first = list(paths)
for _ in range(3):
    report(float("nan"), 0.1)
time.sleep(0.5)
after_nan = list(paths)
wait_until(lambda: paths[0] != first[0], lambda: report(30, 0.1))
time.sleep(1)
print(json.dumps([first, after_nan, paths]))
