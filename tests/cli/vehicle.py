"""A multirotor that speaks MAVLink through pymavlink, with the habits of ArduCopter or of PX4.

It flies by its own physics, and not by the planner's model.
"""

import math
import struct

import numpy as np
from pymavlink.dialects.v20 import common as mav

WAYPOINT, LAND, TAKEOFF, SPEED = 16, 21, 22, 178
MISSION, FENCE = mav.MAV_MISSION_TYPE_MISSION, mav.MAV_MISSION_TYPE_FENCE
TICK_S = 0.25
MODES = {
    "ardupilot": {"manual": 5, "mission": 3, "hold": 17, "guided": 4},
    "px4": {"manual": 3 << 16, "mission": 4 << 16 | 4 << 24, "hold": 4 << 16 | 3 << 24},
}
PARAMETERS = {
    "ardupilot": {
        "WPNAV_SPEED": 1000, "RTL_ALT": 1500, "FS_GCS_ENABLE": 0, "FS_THR_ENABLE": 1,
        "FS_OPTIONS": 16, "BATT_FS_LOW_ACT": 2, "FENCE_ENABLE": 1, "FENCE_TYPE": 4,
        "FENCE_RADIUS": 150, "FENCE_ALT_MAX": 100, "MIS_RESTART": 0, "BARO_GND_TEMP": 15,
    },
    "px4": {
        "MPC_XY_VEL_MAX": 12.0, "RTL_RETURN_ALT": 30.0, "NAV_DLL_ACT": 0, "NAV_RCL_ACT": 2,
        "COM_RCL_EXCEPT": 1, "COM_LOW_BAT_ACT": 3, "BAT_CRIT_THR": 0.07, "GF_ACTION": 2,
        "GF_MAX_HOR_DIST": 0.0, "GF_MAX_VER_DIST": 0.0,
    },
}  # fmt: skip


class Vehicle:
    def __init__(self, system, projection, spot, flight_time_s, firmware="ardupilot"):
        self.system, self.projection, self.firmware = system, projection, firmware
        self.flight_time_s = flight_time_s
        self.parameters = dict(PARAMETERS[firmware])
        self.spot = np.array(spot)
        self.at, self.velocity = np.array([*spot, 0.0]), np.zeros(3)
        self.battery, self.armed, self.flying, self.mode = 1.0, False, False, "manual"
        self.lists = {MISSION: [], FENCE: []}
        self.item, self.speed, self.waited, self.start = 0, 10, 0, None
        self.capacity = 700
        self.refuses = lambda item: None  # A MAV_MISSION_RESULT for an item that it is sent.
        self.corrupts = False
        self.time_s = 0
        self.track, self.modes_asked, self.uploads, self.faults = [], [], [], []
        self.armed_by_link = False
        self.outbox = []
        self.reboot()

    def write(self, packet):
        self.outbox.append(bytes(packet))

    def reboot(self):
        self.booted_s = self.time_s - 2
        self.link = mav.MAVLink(self, self.system, 1)
        self.streams, self.upload = set(), None

    def take_off(self):
        """As its pilot would."""
        self.armed, self.mode = True, "mission"

    @property
    def px4(self):
        return self.firmware == "px4"

    @property
    def items(self):
        return self.lists[MISSION]

    def place_of(self, item):
        return np.array([*self.projection(item.y / 1e7, item.x / 1e7), item.z])

    def has_a_whole_way_home(self):
        """Whether the items from the current one to a landing on its spot are of one mission."""
        for number, item in enumerate(self.items[self.item :], self.item):
            if item.command == LAND:
                rest = [self.signature(each) for each in self.items[self.item : number + 1]]
                return math.dist(self.place_of(item)[:2], self.spot) < 1 and any(
                    whole[self.item : number + 1] == rest for whole in self.uploads
                )
        return False

    @staticmethod
    def signature(item):
        return item.command, item.x, item.y, item.z, item.param1, item.param2

    # Flying.

    def tick(self):
        self.time_s += TICK_S
        self.flying = self.flying or (self.armed and self.mode == "mission")
        if self.flying:
            self.battery = max(0, self.battery - TICK_S / self.flight_time_s)
            wanted = self.steer() if self.mode == "mission" else np.zeros(3)
            change = wanted - self.velocity
            self.velocity += change * min(1, 5 * TICK_S / max(np.linalg.norm(change), 1e-9))
            self.at += self.velocity * TICK_S
            self.track.append((*self.at, self.time_s))
        if self.upload and self.time_s > self.upload["asked_s"] + 1:
            self.ask_for_item()
        self.send_telemetry()

    def steer(self):
        self.item = max(self.item, 0 if self.px4 else 1)
        if not self.has_a_whole_way_home():
            self.faults.append(f"flew a mixture at item {self.item}")
            return np.zeros(3)
        while (item := self.items[self.item]).command not in (WAYPOINT, LAND, TAKEOFF):
            self.speed = item.param2 if item.command == SPEED else self.speed
            self.item += 1
        if item.command == LAND:
            if self.at[2] <= 0:
                self.armed, self.flying, self.start = False, False, None
                self.item, self.at[2], self.velocity = 0, 0, np.zeros(3)
            return np.array([0, 0, -1.5 if self.at[2] > 10 else -0.5]) * self.flying
        way = self.place_of(item) - self.at
        distance = np.linalg.norm(way)
        if distance < 2:
            self.waited += TICK_S
            if self.waited > item.param1:
                self.item, self.waited, self.start = self.item + 1, 0, self.place_of(item)
        speed = min(self.speed, math.sqrt(7 * distance), 2 * distance)
        wanted = way / max(distance, 1e-9) * speed
        if self.start is not None and distance > 5:  # Back to the leg.
            leg = (self.place_of(item) - self.start)[:2]
            wanted[:2] += 0.5 * (way[:2] - leg * (way[:2] @ leg) / max(leg @ leg, 1e-9))
        return wanted / max(1, wanted[2] / 2.5, -wanted[2] / 1.5)

    def send_telemetry(self):
        """Nothing but a slow heartbeat until it is asked."""
        if mav.MAVLINK_MSG_ID_HEARTBEAT in self.streams or self.time_s % 1 == 0:
            autopilot = mav.MAV_AUTOPILOT_PX4 if self.px4 else mav.MAV_AUTOPILOT_ARDUPILOTMEGA
            mode = MODES[self.firmware][self.mode]
            self.link.heartbeat_send(
                mav.MAV_TYPE_QUADROTOR, autopilot, 128 * self.armed + 1, mode, 4
            )
        if mav.MAVLINK_MSG_ID_GLOBAL_POSITION_INT in self.streams:
            lon, lat = self.projection(*self.at[:2], inverse=True)
            boot_ms, height_mm = int(1e3 * (self.time_s - self.booted_s)), int(1e3 * self.at[2])
            self.link.global_position_int_send(
                boot_ms, round(lat * 1e7), round(lon * 1e7), height_mm, height_mm, 0, 0, 0, 0
            )
        if self.time_s % 0.5:
            return
        if mav.MAVLINK_MSG_ID_SYS_STATUS in self.streams:
            self.link.sys_status_send(0, 0, 0, 0, 0, 0, int(100 * self.battery), 0, 0, 0, 0, 0, 0)
        if mav.MAVLINK_MSG_ID_EXTENDED_SYS_STATE in self.streams:
            self.link.extended_sys_state_send(0, 2 if self.flying else 1)
        if mav.MAVLINK_MSG_ID_MISSION_CURRENT in self.streams:
            self.link.mission_current_send(self.item)

    # Listening.

    def hear(self, message):
        handler = getattr(self, "on_" + message.get_type().lower(), None)
        if handler and message.target_system == self.system:
            handler(message, (message.get_srcSystem(), message.get_srcComponent()))

    def on_command_long(self, message, sender):
        result = mav.MAV_RESULT_ACCEPTED
        if message.command == mav.MAV_CMD_SET_MESSAGE_INTERVAL:
            self.streams.add(int(message.param1))
        elif message.command == mav.MAV_CMD_DO_SET_MODE:
            main, sub = int(message.param2), int(message.param3)
            number = main << 16 | sub << 24 if self.px4 else main
            [mode] = [name for name, each in MODES[self.firmware].items() if each == number]
            self.modes_asked.append((self.mode, mode))
            self.mode = mode
        elif message.command == mav.MAV_CMD_COMPONENT_ARM_DISARM:
            self.armed_by_link = True
            self.armed = self.armed or self.mode in ("guided", "hold")
        elif message.command == mav.MAV_CMD_MISSION_START:
            self.armed_by_link, self.mode = True, "mission"
        elif message.command == mav.MAV_CMD_DO_SET_MISSION_CURRENT and not self.px4:
            self.item, self.start = int(message.param1), None
        else:
            result = mav.MAV_RESULT_UNSUPPORTED
        self.link.command_ack_send(message.command, result, 0, 0, *sender)

    def on_mission_set_current(self, message, sender):
        self.item, self.start = message.seq, None
        self.link.mission_current_send(self.item)

    def on_param_request_read(self, message, sender):
        value, kind = self.parameters[message.param_id], mav.MAV_PARAM_TYPE_REAL32
        if isinstance(value, int):
            kind = mav.MAV_PARAM_TYPE_INT32
            value = struct.unpack("<f", struct.pack("<i", value))[0] if self.px4 else value
        self.link.param_value_send(message.param_id.encode(), value, kind, 1, 0)

    def on_mission_count(self, message, sender):
        kind = message.mission_type
        if self.upload and self.upload["sender"] != sender:
            self.link.mission_ack_send(*sender, mav.MAV_MISSION_DENIED, kind)
        elif message.count > self.capacity:
            self.link.mission_ack_send(*sender, mav.MAV_MISSION_NO_SPACE, kind)
        else:
            self.upload = {
                "sender": sender,
                "kind": kind,
                "count": message.count,
                "got": [],
                "got_s": self.time_s,
            }
            if not self.px4:
                del self.lists[kind][message.count :]
            self.ask_for_item()

    def ask_for_item(self):
        upload = self.upload
        upload["asked_s"] = self.time_s
        if self.time_s > upload["got_s"] + 8:
            self.end_upload(mav.MAV_MISSION_OPERATION_CANCELLED)
        else:
            ask = self.link.mission_request_int_send if self.px4 else self.link.mission_request_send
            ask(*upload["sender"], len(upload["got"]), upload["kind"])

    def end_upload(self, result):
        self.link.mission_ack_send(*self.upload["sender"], result, self.upload["kind"])
        self.upload = None

    def on_mission_item_int(self, item, sender):
        upload = self.upload
        if not upload or upload["kind"] != item.mission_type:
            return self.link.mission_ack_send(*sender, mav.MAV_MISSION_ERROR, item.mission_type)
        if item.seq != len(upload["got"]):
            return self.link.mission_ack_send(
                *sender, mav.MAV_MISSION_INVALID_SEQUENCE, item.mission_type
            )
        if result := self.refuses(item):
            return self.end_upload(result)
        item.z += self.corrupts
        upload["got"].append(item)
        upload["got_s"] = self.time_s
        if not self.px4:  # ArduPilot writes each item over the mission that it is flying.
            self.lists[item.mission_type][item.seq : item.seq + 1] = [item]
        if len(upload["got"]) < upload["count"]:
            return self.ask_for_item()
        self.lists[item.mission_type] = upload["got"]
        if item.mission_type == MISSION:
            self.uploads.append([self.signature(each) for each in upload["got"]])
        return self.end_upload(mav.MAV_MISSION_ACCEPTED)

    def on_mission_request_list(self, message, sender):
        kind = message.mission_type
        if self.upload:
            self.link.mission_ack_send(*sender, mav.MAV_MISSION_DENIED, kind)
        else:
            self.link.mission_count_send(*sender, len(self.lists[kind]), kind)

    def on_mission_request_int(self, message, sender):
        for item in self.lists[message.mission_type][message.seq : message.seq + 1]:
            self.link.mission_item_int_send(
                *(*sender, item.seq, item.frame, item.command, 0, 1),
                *(item.param1, item.param2, item.param3, item.param4),
                *(item.x, item.y, item.z, item.mission_type),
            )
