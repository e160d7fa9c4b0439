// A ring buffer of sensor readings. Its index wraps one step too late.
int sensor_ready(void);
int sensor_read(void);

int last_reading(void) {
    int slots[20] = {0};
    int head = 0;
    while (sensor_ready()) {
        head++;
        if (head > 20)
            head = 0;
        slots[head] = sensor_read();
    }
    return head < 20 ? slots[head] : 0;
}
