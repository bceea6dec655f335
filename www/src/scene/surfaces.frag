uniform vec4 front;
uniform vec4 back;
uniform vec3 keyLight;
uniform vec3 fillLight;
in vec3 surfaceNormal;
in vec3 toEye;
in vec4 tint;
layout(location = 0) out vec4 result;

void main() {
    vec3 normal = normalize(gl_FrontFacing ? surfaceNormal : -surfaceNormal);
    vec3 view = normalize(toEye);
    vec4 base = (gl_FrontFacing ? front : back) * tint;
    float key = clamp(0.2 + 0.8 * dot(normal, keyLight), 0.0, 1.0);
    float light = 0.17 + 0.8 * key + 0.2 * max(dot(normal, fillLight), 0.0);
    float gloss = 0.22 * pow(max(dot(normal, normalize(keyLight + view)), 0.0), 60.0);
    float rim = 0.06 * pow(1.0 - abs(dot(normal, view)), 3.0);
    result = vec4(pow(pow(base.rgb, vec3(2.2)) * light + gloss + rim, vec3(1.0 / 2.2)), base.a);
}
