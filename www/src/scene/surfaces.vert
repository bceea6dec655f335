uniform float paintShare;
in vec3 position;
in vec3 normal;
in vec4 paint;
out vec3 surfaceNormal;
out vec3 toEye;
out vec4 tint;

void main() {
    surfaceNormal = normal;
    toEye = eye - position;
    tint = mix(vec4(1.0), paint, paintShare);
    gl_Position = towardsEye(position, 0.0);
}
