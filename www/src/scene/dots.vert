in vec2 corner;
in vec4 centreAndRadius;
in vec4 colour;
out vec4 ink;
out vec2 place;
flat out vec2 radii;

void main() {
    // The disc, and around it a rim that sets it off from the shape.
    float onSmallStage = clamp(min(pixels.x, pixels.y) / pixelRatio / 550.0, 0.78, 1.0);
    radii = centreAndRadius.w * vec2(1.0, 1.24) * onSmallStage * pixelRatio;
    place = corner * (radii.y + 1.0);
    ink = colour;
    gl_Position = shifted(towardsEye(centreAndRadius.xyz, 0.012), place);
}
